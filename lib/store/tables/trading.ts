import { randomUUID } from "node:crypto";
import { quoted, type Sql, sql } from "../../db/sql";
import type { AdoptedModel, Column, Table } from "../../models/tables";
import type { Patch } from "../store";
import { type Assignments, RowRefused } from "./faults";
import { identifier, tableSql } from "./names";

/** A unique index is checked row by row, so of two rows that swap values, one must hold a third for a moment. */

export type Update = [patch: Patch, written: Assignments];

/** NULL comes last, because a foreign key with ON UPDATE CASCADE would pass it on to other rows for good. */
function spareValue(table: Table, { name, type, length, isArray, notNull }: Column): Sql {
  const largest = sql`(SELECT max(${identifier(name)}) FROM ${tableSql(table)})`;
  const isReference = table.foreignKeys.some(({ columns }) => columns.includes(name));
  if (isArray || (isReference && !notNull)) return sql`NULL`;
  if (/^(int|float|numeric|date$)/.test(type) && type !== "interval") return sql`${largest} + 1`;
  if (type.startsWith("timestamp")) return sql`${largest} + interval '1 day'`;
  if (type === "uuid") return quoted(randomUUID());
  return /^(text|varchar|bpchar|citext)$/.test(type)
    ? quoted(randomUUID().replaceAll("-", "").slice(0, length))
    : sql`NULL`;
}

/** Frees the unique values that a row is giving up. False if the table refuses the spare ones. */
async function park(
  { table, fields }: AdoptedModel,
  [patch, written]: Update,
  clashing: string[],
  write: (...update: Update) => Promise<unknown>,
): Promise<boolean> {
  const names = [...clashing, ...fields.flatMap(({ unique, columns = [] }) => (unique ? columns : []))];
  const columns = [...written.keys()].filter(({ name }) => names.includes(name));
  if (columns.length === 0) return false;
  return write(patch, new Map(columns.map((column) => [column, spareValue(table, column)]))).then(
    () => true,
    (error: unknown) => (error instanceof RowRefused ? false : Promise.reject(error)),
  );
}

/** Writes each row. One whose new value is still taken is written after all the others. */
export async function writeTrading(
  model: AdoptedModel,
  updates: Update[],
  write: (...update: Update) => Promise<unknown>,
): Promise<void> {
  const [parked, waiting]: [Update[], Update[]] = [[], []];
  for (const update of updates) {
    try {
      await write(...update);
    } catch (error) {
      if (updates.length === 1 || !(error instanceof RowRefused) || error.fault.cause !== "duplicate") {
        throw error;
      }
      ((await park(model, update, error.fault.columns, write)) ? parked : waiting).push(update);
    }
  }
  // A row that kept its value can still go once the later rows have moved on, as when all move up by one.
  for (const update of [...waiting.toReversed(), ...parked]) await write(...update);
}

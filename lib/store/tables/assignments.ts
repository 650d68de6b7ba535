import type { Db } from "../../db/client";
import { joined, quoted, type Sql, sql } from "../../db/sql";
import { fieldTypes } from "../../fields";
import { isFilledIn, isSettable, naturalType } from "../../models/tables/column-types";
import { type Field, isWritable, storedForm } from "../../models/definitions";
import {
  type AdoptedModel,
  type Column,
  columnsNamed,
  keyNames,
  type Table,
  targetIdParts,
} from "../../models/tables";
import { splitId } from "../ids";
import { patchText } from "../patch-text";
import type { Patch } from "../store";
import { cell, cellLiteral, readPart } from "./cells";
import { type Assignments, RowRefused } from "./faults";
import { tableSql } from "./names";
import { unusableSecrets } from "./unusable-secrets";

const NULL = sql`NULL`;
const isNull = (value: Sql): boolean => value.text === NULL.text;

/** If a column is NOT NULL but its field is optional, an empty value is stored as `''`, or as the JSON that a new row gets. */
function blankOf(table: Table, field: Field, column: Column): Sql | undefined {
  const isBound = [keyNames(table), ...table.foreignKeys.map(({ columns }) => columns)]
    .flat()
    .includes(column.name);
  if (!column.notNull || column.filled || isBound || field.required || !isWritable(field)) return undefined;
  const type = naturalType(column) ?? "text";
  if (type === "json") {
    if (column.default !== undefined) return sql`DEFAULT`;
    return quoted(Array.isArray(field.default) ? "[]" : "{}");
  }
  // A form cannot show a default that the table works out, so there an empty input asks for it.
  const wantsOther =
    column.default !== undefined && field.default === undefined && !/^''(::|$)/.test(column.default);
  return type === "text" && column.type !== "uuid" && !wantsOther ? quoted("") : undefined;
}

function emptied(table: Table, field: Field, column: Column): Sql {
  const isList = column.isArray && fieldTypes[field.type].kind === "list";
  if ((isList || (column.isArray && column.notNull)) && !field.required) return quoted("{}");
  return blankOf(table, field, column) ?? NULL;
}

function pointingTo(field: Field, id: string): Sql[] {
  const parts = splitId(targetIdParts(field), id).map(quoted);
  const via = field.target?.via;
  if (!via) return parts;
  const target = sql`target`;
  const key = joined(via.key.map((column) => readPart(via.table, target, column).value));
  return via.columns.map(
    (name) =>
      sql`(SELECT ${cell(target, { name })} FROM ${tableSql(via.table)} target WHERE (${key}) = (${joined(parts)}))`,
  );
}

function assignmentsOf(table: Table, field: Field, patch: Patch): [Column, Sql][] {
  const columns = columnsNamed(table, field.columns);
  const [value, text] = [patch.values.get(field) ?? null, patchText(patch, field)];
  if (text !== undefined) return columns.map((column) => [column, text === null ? NULL : quoted(text)]);
  if (value === null) {
    // One NULL part is enough to clear a reference. The other parts may belong to the key or to another reference.
    const loose = columns.filter(({ notNull }) => !notNull);
    return (loose.length > 0 ? loose : columns).map((column) => [column, emptied(table, field, column)]);
  }
  const parts = field.type === "reference" ? pointingTo(field, String(value)) : [];
  return columns.map((column, index) => [
    column,
    parts[index] ?? cellLiteral(table, column, storedForm(field, value)),
  ]);
}

/** A timestamp field has millisecond precision, while a reference keeps every digit. */
function agree({ type }: Column, ...literals: [Sql, Sql]): boolean {
  const [a, b] = literals.map(({ text }) =>
    type.startsWith("timestamp") ? Date.parse(text.slice(1, -1)) : text,
  );
  return a === b;
}

/** A foreign key of several columns shares them with other fields, and all that are given must agree. */
export function assignments(model: AdoptedModel, patch: Patch): Assignments {
  const { table, fields } = model;
  const assigned: Assignments = new Map(patch.isNew ? unusableSecrets(model) : []);
  for (const field of fields.filter((candidate) => candidate.columns)) {
    const isLeftOut = !patch.values.has(field);
    if (isLeftOut && !patch.isNew) continue;
    for (const [column, value] of assignmentsOf(table, field, patch)) {
      const isForTable = isLeftOut
        ? isNull(value) || isFilledIn(column) || !column.notNull
        : patch.isNew && isNull(value) && column.notNull;
      if (isForTable || !isSettable(column)) continue;
      const rival = assigned.get(column) ?? NULL;
      if (isNull(rival)) assigned.set(column, value);
      else if (isNull(value) || field.target?.via) continue;
      else if (!agree(column, value, rival)) {
        throw new RowRefused(patch, { cause: "disagree", columns: field.columns ?? [] });
      } else if (field.type === "reference") assigned.set(column, value);
    }
  }
  return assigned;
}

/**
 * A foreign key may point at a column that is not the target's key, and that is NULL in some rows. Copying that NULL
 * would clear the reference.
 */
export async function checkTargetValues(db: Db, { fields }: AdoptedModel, patch: Patch): Promise<void> {
  for (const field of fields) {
    const id = patch.values.get(field);
    if (!field.target?.via || typeof id !== "string") continue;
    const [{ missing }] = await db.$queryRaw<[{ missing: number }]>`
      SELECT num_nulls(${joined(pointingTo(field, id))}) AS missing`;
    if (missing > 0) throw new RowRefused(patch, { cause: "emptyTarget", columns: field.columns ?? [] });
  }
}

import type { Db } from "../../db/client";
import { allOf, joined, quoted, type Sql, sql } from "../../db/sql";
import { type Column, keyColumns, type Table } from "../../models/tables";
import { cell } from "./cells";
import { type Assignments, attempt, type Outcome } from "./faults";
import { identifier, tableSql } from "./names";
import { ROW, rowId } from "./rows";

const NOT_SUPPORTED = "0A000";

function lastNumber({ default: given = "" }: Column): Sql | undefined {
  const [, sequence] = /^nextval\('(.+)'::regclass\)$/.exec(given) ?? [];
  return sequence ? sql`currval(${quoted(sequence.replaceAll("''", "'"))})` : undefined;
}

/** Finds the new row by its given key or its sequence's last value. Rows older than this transaction are ignored. */
async function findRouted(db: Db, table: Table, written: Assignments): Promise<Outcome> {
  const tests = keyColumns(table).map(
    (column) => sql`${cell(ROW, column)} = ${written.get(column) ?? lastNumber(column) ?? sql`NULL`}`,
  );
  const search = sql`SELECT ${rowId(table)}::text FROM ${tableSql(table)} ${ROW} WHERE ${allOf(tests)} AND age(${ROW}.xmin) <= 0`;
  const { rows = 0, result } = await attempt(db, search, { hasResult: true });
  return { rows, result };
}

/** The result is the row's id. A rule or a trigger may put the row in a child table, and then none is returned. */
export async function insertRow(db: Db, table: Table, written: Assignments): Promise<Outcome> {
  const names = joined([...written.keys()].map(({ name }) => identifier(name)));
  const values =
    written.size > 0 ? sql`(${names}) VALUES (${joined([...written.values()])})` : sql`DEFAULT VALUES`;
  const insert = sql`INSERT INTO ${tableSql(table)} AS ${ROW} ${values}`;
  const first = await attempt(db, sql`${insert} RETURNING ${rowId(table)}::text`, { hasResult: true });
  const outcome = first.error?.state === NOT_SUPPORTED ? await attempt(db, insert) : first;
  return outcome.error || first.rows ? outcome : findRouted(db, table, written);
}

import type { Db } from "../../db/client";
import { joined, sql, trusted } from "../../db/sql";
import { isSecretColumn } from "../../models/tables/secret-columns";
import type { Column, Table } from "../../models/tables";
import { attempt } from "./faults";
import { askLink } from "./links";
import { identifier, tableSql } from "./names";

/** A table's first rows, with the start of each value as text, by column. */
export type Sample = Record<string, string | null>[];

const ROWS = trusted("200");
const CHARACTERS = trusted("120");

/** Whether it holds the kind of text that could name a row. */
export function isSampled({ type, isArray }: Column): boolean {
  return !isArray && /^(text|varchar|bpchar|citext|name|inet|cidr|macaddr8?)$/.test(type);
}

/** Empty if the rows cannot be read. A view is not asked, since even its first rows may take any time. */
async function sampleRows(db: Db, table: Table): Promise<Sample> {
  const columns = table.columns.filter((column) => isSampled(column) && !isSecretColumn(table, column));
  if (table.kind === "view" || table.kind === "foreign" || columns.length === 0) return [];
  const cells = columns.map(
    ({ name }) => sql`left(${identifier(name)}::text, ${CHARACTERS}) AS ${identifier(name)}`,
  );
  const query = sql`
    SELECT json_agg(first_rows.*)::text AS result
    FROM (SELECT ${joined(cells)} FROM ${tableSql({ ...table, link: undefined })} LIMIT ${ROWS}) first_rows`;
  const [answer] = table.link
    ? await askLink<{ result: string | null }>(table.link, query.text, []).catch(() => [])
    : [await attempt(db, query, { hasResult: true })];
  return JSON.parse(answer?.result ?? "[]");
}

export async function sampleTables(db: Db, tables: Table[]): Promise<Map<Table, Sample>> {
  const samples = new Map<Table, Sample>();
  for (const table of tables) samples.set(table, await sampleRows(db, table));
  return samples;
}

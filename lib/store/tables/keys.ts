import type { Db } from "../../db/client";
import { joined, sql } from "../../db/sql";
import type { Field } from "../../models/definitions";
import { type AdoptedModel, type Table } from "../../models/tables";
import type { Found } from "./catalogue";
import { askLink } from "./links";
import { identifier, tableSql } from "./names";
import { ROW, rowId } from "./rows";

type KeyFaults = { empty: number; repeated: number };

/** How many rows have no value in a table's key, and how many share theirs with another. */
export async function keyFaults(db: Db, table: Table): Promise<KeyFaults> {
  const own = { ...table, link: undefined };
  const query = sql`
    SELECT coalesce(sum(count) FILTER (WHERE id IS NULL), 0)::int AS empty,
      coalesce(sum(count) FILTER (WHERE id IS NOT NULL AND count > 1), 0)::int AS repeated
    FROM (SELECT ${rowId(own)} AS id, count(*) FROM ${tableSql(own)} ${ROW} GROUP BY 1) ids`;
  // A linked table that is not adopted yet has no foreign table.
  const [faults] = table.link
    ? await askLink<KeyFaults>(table.link, query.text, [])
    : await db.$queryRaw<KeyFaults[]>(query);
  return faults ?? { empty: 0, repeated: 0 };
}

export interface IndexAdvice {
  /** The key of the reference that the index would serve. Absent for an index on the declared key. */
  field?: string;
  statement: string;
}

/** The indexes that the table's owner could add. Without them, finding a row or a record's children reads it all. */
export function missingIndexes(
  { table, fields }: AdoptedModel,
  { indexes, isPartitioned }: Found,
): IndexAdvice[] {
  if (table.kind !== "table" && table.kind !== "materializedView") return [];
  const isIndexed = (names: string[]): boolean =>
    indexes.some((columns) => names.every((name) => columns.slice(0, names.length).includes(name)));
  const advise = (names: string[] | undefined, field?: Field): IndexAdvice[] => {
    if (!names || isIndexed(names)) return [];
    // PostgreSQL cannot build an index concurrently on a partitioned table.
    const create = isPartitioned ? sql`CREATE INDEX` : sql`CREATE INDEX CONCURRENTLY`;
    const on = sql`${tableSql({ ...table, link: undefined })} (${joined(names.map(identifier))})`;
    return [{ field: field?.key, statement: sql`${create} ON ${on};`.text }];
  };
  return [
    ...advise(table.declaredKey),
    ...fields.filter(({ type }) => type === "reference").flatMap((field) => advise(field.columns, field)),
  ];
}

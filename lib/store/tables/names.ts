import { createHash } from "node:crypto";
import pg from "pg";
import { linkObjectName } from "../../db/link-watch";
import { type Sql, sql, trusted } from "../../db/sql";
import type { TableName } from "../../models/tables";

export function identifier(name: string): Sql {
  return trusted(pg.escapeIdentifier(name));
}

/** A hash, because a schema and a table together can be longer than a name may be. */
export function foreignName({ schema, name }: TableName): string {
  const hash = createHash("sha256")
    .update(JSON.stringify([schema, name]))
    .digest("hex");
  return `table_${hash.slice(0, 24)}`;
}

/** The table as this database knows it. */
export function tableSql(table: TableName): Sql {
  return table.link
    ? trusted(`${linkObjectName(table.link)}.${foreignName(table)}`)
    : sql`${identifier(table.schema)}.${identifier(table.name)}`;
}

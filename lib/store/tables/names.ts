import { createHash } from "node:crypto";
import pg from "pg";
import { type Sql, sql, trusted } from "../../db/sql";
import type { TableName } from "../../models/tables";

/** Where the foreign tables of every link are. */
export const LINK_SCHEMA = "fieldhouse_link";

export function identifier(name: string): Sql {
  return trusted(pg.escapeIdentifier(name));
}

/** A hash, because a link, a schema and a table together can be longer than a name may be. */
export function foreignName({ link, schema, name }: TableName): string {
  const hash = createHash("sha256")
    .update(JSON.stringify([link, schema, name]))
    .digest("hex");
  return `table_${hash.slice(0, 24)}`;
}

/** The table as this database knows it. */
export function tableSql(table: TableName): Sql {
  return table.link
    ? trusted(`${LINK_SCHEMA}.${foreignName(table)}`)
    : sql`${identifier(table.schema)}.${identifier(table.name)}`;
}

export function serverName(link: string): string {
  return `fieldhouse_link_${link}`.slice(0, 63);
}

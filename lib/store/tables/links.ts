import pg from "pg";
import type { Db } from "../../db/client";
import { LINK_TIMEOUT_MS, linkObjectName } from "../../db/link-watch";
import { joined, quoted, type Sql, sql, trusted } from "../../db/sql";
import { openClient } from "../../db/tls/negotiation";
import { withoutTls } from "../../db/tls/options";
import { log } from "../../log";
import { naturalType } from "../../models/tables/column-types";
import type { Column, Table } from "../../models/tables";
import { type Refusal, refusal } from "../../problems";
import { linkUrls } from "../../settings";
import { attempt } from "./faults";
import { foreignName, identifier, tableSql } from "./names";

/** Other servers, read through postgres_fdw. A link's password goes from the environment to its user mapping only. */

const SERVER_OPTIONS = {
  fetch_size: "100000",
  updatable: "false",
  truncatable: "false",
};

const PASSED_ON = ["sslmode", "sslrootcert", "options"];

export function linkAway(link: string): Refusal {
  return refusal(503, linkUrls().has(link) ? "link_away" : "link_not_set", {
    link,
    variable: variableOf(link),
  });
}

const variableOf = (link: string): string => `FIELDHOUSE_LINK_${link.toUpperCase()}`;

/** One query straight to the other server, for what a foreign table cannot tell. */
export async function askLink<Row extends pg.QueryResultRow>(
  link: string,
  text: string,
  values: unknown[],
): Promise<Row[]> {
  const connectionString = linkUrls().get(link);
  if (!connectionString) throw refusal(422, "link_not_set", { link, variable: variableOf(link) }, "link");
  let client: pg.Client | undefined;
  try {
    client = await openClient({
      connectionString,
      connectionTimeoutMillis: LINK_TIMEOUT_MS,
      query_timeout: 60_000,
    });
    return (await client.query<Row>(text, values)).rows;
  } catch (error) {
    const { code = "", message } = error as pg.DatabaseError;
    log.warn({ link, reason: message }, "A link could not be read");
    throw /^(28|3D)/.test(code)
      ? refusal(503, "link_refused", { link, variable: variableOf(link) })
      : linkAway(link);
  } finally {
    await client?.end();
  }
}

function optionList(options: Record<string, string | undefined>): Sql {
  const given = Object.entries(options).flatMap(([name, value]) =>
    value ? sql`${identifier(name)} ${quoted(value)}` : [],
  );
  return joined(given);
}

/** An error that quoted the statement would put the password in a log, so it is caught inside the server. */
async function run(db: Db, link: string, statement: Sql): Promise<void> {
  const { error } = await attempt(db, statement);
  if (error) throw refusal(422, "link_not_made", { link, reason: error.message }, "link");
}

async function currentOptions(
  db: Db,
  link: string,
): Promise<{ server: string[]; user: string[] | null } | undefined> {
  const [found] = await db.$queryRaw<{ server: string[]; user: string[] | null }[]>`
    SELECT srvoptions AS server, umoptions AS user FROM pg_foreign_server
    LEFT JOIN pg_user_mappings ON srvid = oid AND usename = current_user WHERE pg_foreign_server.srvname = ${linkObjectName(link)}`;
  return found;
}

function isAsGiven(
  stored: string[] | null | undefined,
  options: Record<string, string | undefined>,
): boolean {
  const wanted = Object.entries(options).flatMap(([name, value]) => (value ? `${name}=${value}` : []));
  return stored?.length === wanted.length && wanted.every((option) => stored.includes(option));
}

export async function isConnected(db: Db, link: string): Promise<boolean> {
  return Boolean((await currentOptions(db, link))?.user);
}

/** Takes the link's password out of the database. */
export async function disconnectLink(db: Db, link: string): Promise<void> {
  if (!(await isConnected(db, link))) return;
  await run(db, link, sql`DROP USER MAPPING FOR CURRENT_USER SERVER ${identifier(linkObjectName(link))}`);
}

/** Makes a link's server and user mapping match its setting. It does not call the other server. */
async function connectLink(db: Db, link: string, url: string): Promise<void> {
  const name = identifier(linkObjectName(link));
  const current = await currentOptions(db, link);
  const { host, port, database, user, password } = new pg.Client({ connectionString: withoutTls(url) });
  const parameters = new URLSearchParams(url.split("?")[1]);
  const passed = Object.fromEntries(PASSED_ON.map((option) => [option, parameters.get(option) ?? undefined]));
  const server = { host, port: String(port), dbname: database, ...passed, ...SERVER_OPTIONS };
  const login = { user, password: password ?? undefined };
  if (!current) {
    await run(db, link, sql`CREATE EXTENSION IF NOT EXISTS postgres_fdw SCHEMA fieldhouse`);
    await run(
      db,
      link,
      sql`CREATE SERVER ${name} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (${optionList(server)})`,
    );
  } else if (!isAsGiven(current.server, server)) {
    const dropped = current.server.map((option) => sql`DROP ${identifier(option.replace(/=.*/s, ""))}`);
    await run(db, link, sql`ALTER SERVER ${name} OPTIONS (${joined(dropped)})`);
    await run(db, link, sql`ALTER SERVER ${name} OPTIONS (${optionList(server)})`);
  }
  if (isAsGiven(current?.user, login)) return;
  await disconnectLink(db, link);
  await run(
    db,
    link,
    sql`CREATE USER MAPPING FOR CURRENT_USER SERVER ${name} OPTIONS (${optionList(login)})`,
  );
}

/** The other server's own types do not exist here, and arrive as the text that it prints. */
function localType(column: Column): Sql {
  if (!naturalType(column)) return sql`text`;
  const name = column.type === "enum" || column.type === "citext" ? "text" : column.type;
  return sql`pg_catalog.${identifier(name)}${trusted(column.isArray ? "[]" : "")}`;
}

/** Makes the foreign table through which one of a link's tables is read, unless it is there as it should be. */
export async function mirror(db: Db, table: Table & { link: string }): Promise<void> {
  const { link, schema, name, columns } = table;
  const url = linkUrls().get(link);
  if (!url) return;
  await connectLink(db, link, url);
  const list = joined(columns.map((column) => sql`${identifier(column.name)} ${localType(column)}`));
  const [existing] = await db.$queryRaw<{ made: string | null }[]>`
    SELECT obj_description(pg_class.oid, 'pg_class') AS made FROM pg_class JOIN pg_namespace home ON home.oid = relnamespace
    WHERE nspname = ${linkObjectName(link)} AND relname = ${foreignName(table)}`;
  if (existing?.made === list.text) return;
  const options = optionList({ schema_name: schema, table_name: name });
  await run(db, link, sql`CREATE SCHEMA IF NOT EXISTS ${identifier(linkObjectName(link))}`);
  await run(db, link, sql`DROP FOREIGN TABLE IF EXISTS ${tableSql(table)}`);
  await run(
    db,
    link,
    sql`CREATE FOREIGN TABLE ${tableSql(table)} (${list}) SERVER ${identifier(linkObjectName(link))} OPTIONS (${options})`,
  );
  await run(db, link, sql`COMMENT ON FOREIGN TABLE ${tableSql(table)} IS ${quoted(list.text)}`);
}

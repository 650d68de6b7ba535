import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import type pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import { connect } from "../../lib/db/connect";

/** Django's two databases: as installed, and with hand-made indexes. */
export type Typed = "plain" | "indexed";

export function databaseAt(serverUrl: string, name: Typed): string {
  return Object.assign(new URL(serverUrl), { pathname: name }).href;
}

export async function inDatabase<Result>(
  url: string,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = await connect(url);
  return work(client).finally(() => client.end());
}

export async function execute(url: string, ...statements: string[]): Promise<void> {
  await inDatabase(url, async (client) => {
    for (const statement of statements) await client.query(statement);
  });
}

export function countOrders(serverUrl: string): Promise<number> {
  return inDatabase(
    databaseAt(serverUrl, "plain"),
    async (client) => (await client.query("SELECT count(*)::int FROM orders")).rows[0].count,
  );
}

export function writeCsv(serverUrl: string, query: string, file: string): Promise<void> {
  return inDatabase(databaseAt(serverUrl, "plain"), (client) =>
    pipeline(client.query(copyTo(`COPY (${query}) TO STDOUT (FORMAT csv, HEADER)`)), createWriteStream(file)),
  );
}

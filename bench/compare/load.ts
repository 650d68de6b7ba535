import { createReadStream, createWriteStream } from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import type pg from "pg";
import { from as copyFrom, to as copyTo } from "pg-copy-streams";
import { connect } from "../../lib/db/connect";
import { type Cost, costOf, median } from "../measure";
import type { Client } from "./client";
import { addUser, untilIdle } from "./fieldhouse";
import { AS_INSTALLED, BY_HAND, grantsOn, modelsOf, type Pair, pairNamed } from "./workload";

/** Puts the same records in two databases for Django, and through its own import into Fieldhouse. */

export const CLERK = "clerk@example.com";

/** All the orders, a tenth of them, and none. */
export const PAIRS = { large: pairNamed("large"), small: pairNamed("small"), empty: pairNamed("empty") };

type ForEachSize<Value> = Record<"small" | "large", Value>;

export interface Loaded {
  orders: number;
  /** Of a tenth of the orders, into the typed table with its hand-made indexes. */
  copySeconds: number;
  imports: ForEachSize<Cost>;
  exports: ForEachSize<Cost>;
}

export function databaseAt(serverUrl: string, name: string): string {
  return Object.assign(new URL(serverUrl), { pathname: name }).href;
}

export async function inDatabase<Result>(
  url: string,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = await connect(url);
  return work(client).finally(() => client.end());
}

async function makeDatabase(
  serverUrl: string,
  name: string,
  template: string,
  script: string,
): Promise<void> {
  await inDatabase(serverUrl, (server) => server.query(`CREATE DATABASE ${name} TEMPLATE ${template}`));
  await inDatabase(databaseAt(serverUrl, name), async (client) => {
    // It cannot run among other statements.
    await client.query(script.replace(/^VACUUM.*$/gm, ""));
    await client.query("VACUUM (ANALYZE)");
  });
}

function writeCsv(client: pg.Client, query: string, file: string): Promise<void> {
  return pipeline(
    client.query(copyTo(`COPY (${query}) TO STDOUT (FORMAT csv, HEADER)`)),
    createWriteStream(file),
  );
}

const ordersUpTo = (count: number): string => `
  SELECT number, email AS "customer.email", status, placed_on, amount, discount, note
  FROM orders JOIN customers ON customers.id = customer_id WHERE orders.id <= ${count} ORDER BY orders.id`;

async function timeCopy(client: pg.Client, file: string): Promise<number> {
  await client.query(
    "CREATE TABLE copied (LIKE orders INCLUDING INDEXES, FOREIGN KEY (customer_id) REFERENCES customers)",
  );
  const began = performance.now();
  await pipeline(
    createReadStream(file),
    client.query(copyFrom("COPY copied FROM STDIN (FORMAT csv, HEADER)")),
  );
  const seconds = (performance.now() - began) / 1000;
  await client.query("DROP TABLE copied");
  return seconds;
}

/** It is brief enough to fall within one of the machine's moods, so it is taken three times. */
async function usualCopyTime(client: pg.Client, count: number, file: string): Promise<number> {
  await writeCsv(client, `SELECT * FROM orders WHERE id <= ${count} ORDER BY id`, file);
  return median([await timeCopy(client, file), await timeCopy(client, file), await timeCopy(client, file)]);
}

export async function load(
  dataDir: string,
  serverUrl: string,
  admin: Client,
  tables: string,
): Promise<Loaded> {
  const [customers, orders] = [path.join(dataDir, "customers.csv"), path.join(dataDir, "orders.csv")];
  console.error("Making the typed tables…");
  await makeDatabase(serverUrl, "plain", "template1", `${tables};\n${AS_INSTALLED}`);
  await makeDatabase(serverUrl, "indexed", "plain", BY_HAND);
  const pairs = Object.values(PAIRS);
  const roles = [{ key: "clerk", grants: pairs.flatMap(grantsOn) }];
  await admin.send("POST", "/api/v1/schema/apply", { format: 1, models: pairs.flatMap(modelsOf), roles });
  await addUser(admin, CLERK, "clerk");

  return inDatabase(databaseAt(serverUrl, "indexed"), async (typed) => {
    const count = (await typed.query("SELECT count(*)::int FROM orders")).rows[0].count;
    await writeCsv(typed, "SELECT name, email, country, segment FROM customers ORDER BY id", customers);
    const transfer = async (
      { customer, order }: Pair,
      size: number,
    ): Promise<[imported: Cost, exported: Cost]> => {
      console.error(`Importing, indexing and exporting ${size.toLocaleString("en")} orders…`);
      await writeCsv(typed, ordersUpTo(size), orders);
      await costOf(dataDir, "import", customer, customers);
      await untilIdle(admin);
      const imported = await costOf(dataDir, "import", order, orders);
      await untilIdle(admin);
      return [imported, await costOf(dataDir, "export", order, "-o", orders)];
    };
    const copySeconds = await usualCopyTime(typed, count / 10, orders);
    const [small, large] = [await transfer(PAIRS.small, count / 10), await transfer(PAIRS.large, count)];
    return {
      orders: count,
      copySeconds,
      imports: { small: small[0], large: large[0] },
      exports: { small: small[1], large: large[1] },
    };
  });
}

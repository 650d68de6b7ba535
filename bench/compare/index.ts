import { existsSync } from "node:fs";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { Command } from "commander";
import { openEmbeddedDatabase } from "../../lib/db/embedded";
import { tempFolder } from "../../testing/temp-folder";
import {
  againstDjango,
  type Bench,
  firstUse,
  redefining,
  tenfold,
  transfers,
  underLoad,
} from "./comparisons";
import { findPython, startDjango } from "./django";
import { signIn, startFieldhouse } from "./fieldhouse";
import { CLERK, databaseAt, inDatabase, load, type Loaded } from "./load";
import { Targets } from "./report";
import { madeUpTables } from "./workload";

const options = new Command("npm run bench --")
  .description("Compares Fieldhouse with Django's admin, on the same records and the same PostgreSQL server.")
  .option("--small", "50,000 orders instead of 1,000,000, in about three minutes")
  .option(
    "--tables <file>",
    "an SQL script that makes the tables `customers` and `orders`, in place of the made-up ones",
  )
  .option("--keep <folder>", "keep the loaded records here, and use them again if they are there")
  .parse()
  .opts<{ small?: boolean; tables?: string; keep?: string }>();

const python = findPython();
if (!python) {
  console.error(
    "The baseline is missing. On Debian: apt-get install python3-django python3-psycopg2 gunicorn",
  );
  console.error(
    "Elsewhere: pip install django psycopg2-binary gunicorn, and name that interpreter in PYTHON.",
  );
  process.exit(1);
}

const size = options.small
  ? { customers: 20_000, orders: 50_000 }
  : { customers: 100_000, orders: 1_000_000 };
const tables = options.tables ? await readFile(options.tables, "utf8") : madeUpTables(size);
const dataDir = options.keep ? path.resolve(options.keep) : await tempFolder();
await mkdir(dataDir, { recursive: true });
const database = await openEmbeddedDatabase(dataDir, console.error);
const running: { stop(): Promise<unknown> }[] = [];
const started = <Started extends (typeof running)[number]>(server: Started): Started => (
  running.push(server),
  server
);

try {
  const kept = path.join(dataDir, "loaded.json");
  const { admin, pid } = started(await startFieldhouse(dataDir));
  if (!existsSync(kept)) {
    await writeFile(kept, JSON.stringify(await load(dataDir, database.url, admin, tables)));
  }
  // Autovacuum would get to it within minutes, and in the middle of a measurement.
  await inDatabase(database.url, (client) => client.query("VACUUM (ANALYZE)"));
  const bench: Bench = {
    ...{ admin, pid, targets: new Targets(), clerk: await signIn(admin.port, CLERK) },
    loaded: JSON.parse(await readFile(kept, "utf8")) as Loaded,
    plain: started(await startDjango(python, databaseAt(database.url, "plain"))).admin,
    indexed: started(await startDjango(python, databaseAt(database.url, "indexed"))).admin,
  };
  for (const part of [firstUse, againstDjango, underLoad, tenfold, redefining, transfers]) await part(bench);
  bench.targets.print();
} finally {
  for (const server of running) await server.stop();
  await database.release();
  if (!options.keep) await rm(dataDir, { recursive: true });
}

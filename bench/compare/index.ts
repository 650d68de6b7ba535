import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import path from "node:path";
import { openEmbeddedDatabase } from "../../lib/db/embedded";
import { tempFolder } from "../../testing/temp-folder";
import type { Bench } from "./bench";
import { launchChromium } from "./browser/chromium";
import { countOrders, databaseAt, execute, type Typed } from "./databases";
import { djangoVersion, startDjango } from "./django";
import { signIn, startFieldhouse, untilIdle } from "./fieldhouse";
import { load } from "./load";
import { CLERK } from "./models";
import { readOptions } from "./options";
import { ALLOW_RECEIVER } from "./receiver";
import { Targets } from "./report";
import { SECTIONS } from "./sections";
import { madeUpTables } from "./tables";

function refuse(reason: string): never {
  console.error(reason);
  process.exit(1);
}

const options = readOptions();
const django =
  djangoVersion() ??
  refuse(
    "Django 6 is missing: pip install django gunicorn psycopg2-binary whitenoise, and name that interpreter in PYTHON.",
  );
const tables = options.tables ? await readFile(options.tables, "utf8") : madeUpTables(options.orders);
const dataDir = options.keep ? path.resolve(options.keep) : await tempFolder();
const loaded = path.join(dataDir, "loaded");
await mkdir(dataDir, { recursive: true });
if (!existsSync(loaded) && (await readdir(dataDir)).length > 0) {
  refuse(`${dataDir} holds no finished load. Empty it, or name another folder.`);
}

/** What ends each thing that has been started, the latest first. */
const endings: (() => Promise<unknown>)[] = [];

async function start(): Promise<Bench> {
  const browser = await launchChromium();
  endings.unshift(() => browser.close());
  const { url: serverUrl, release } = await openEmbeddedDatabase(dataDir, console.error);
  endings.unshift(release);
  const { admin, pid, stop } = await startFieldhouse(dataDir, ALLOW_RECEIVER);
  endings.unshift(stop);
  if (!existsSync(loaded)) {
    await load({ dataDir, serverUrl, admin }, tables);
    await writeFile(loaded, "");
  }
  // Autovacuum would get to it within minutes, and in the middle of a measurement.
  await execute(serverUrl, "VACUUM (ANALYZE)", "CHECKPOINT");
  await untilIdle(admin);
  const serveDjango = async (name: Typed): Promise<Bench[Typed]> => {
    const server = await startDjango(databaseAt(serverUrl, name), path.join(dataDir, "django-static"));
    endings.unshift(server.stop);
    return server.admin;
  };
  return {
    ...{ browser, dataDir, serverUrl, admin, pid, targets: new Targets() },
    orders: await countOrders(serverUrl),
    clerk: await signIn(admin.port, CLERK),
    plain: await serveDjango("plain"),
    indexed: await serveDjango("indexed"),
  };
}

async function run(bench: Bench): Promise<void> {
  const { targets, orders, browser } = bench;
  console.log(
    `${orders.toLocaleString("en")} orders, ${availableParallelism()} cores, Node.js ${process.versions.node}, Django ${django}, Chromium ${browser.version()}.`,
  );
  for (const [name, section] of Object.entries(SECTIONS)) {
    if (options.only && !options.only.includes(name)) continue;
    const [began, judged] = [performance.now(), targets.rows.length];
    console.log(`\n### ${name}`);
    await section(bench).catch((error) => {
      console.error(error);
      targets.rows.push([`The section \`${name}\``, "", "", "**failed**"]);
      process.exitCode = 1;
    });
    targets.print(judged);
    console.error(`\nThat took ${Math.round((performance.now() - began) / 1000)} s.`);
  }
  console.log("\n### All targets");
  targets.print();
}

try {
  await run(await start());
} finally {
  for (const end of endings) await end();
  if (!options.keep) await rm(dataDir, { recursive: true });
}

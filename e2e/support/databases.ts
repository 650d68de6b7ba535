import { rm } from "node:fs/promises";
import { openEmbeddedDatabase } from "../../lib/db/embedded";
import { elsewhere } from "../../testing/elsewhere";
import { tempFolder } from "../../testing/temp-folder";
import { Designer } from "./designer";
import { Site } from "./site";
import { bareTest, signIn } from "./test";

/** A PostgreSQL server that stands for one that a user already has. */
export async function startDatabase() {
  const folder = await tempFolder();
  const { url, release } = await openEmbeddedDatabase(folder, () => {});
  let stopped: Promise<void> | undefined;
  return {
    url,
    run: (statements: string) => elsewhere(statements, url),
    stop: () => (stopped ??= release().then(() => rm(folder, { recursive: true }))),
  };
}

type Database = Awaited<ReturnType<typeof startDatabase>>;

/** Each call gives tests a site to share on a `database` of their own, with a link called `old` to a `remote` one. */
export const testOnDatabase = () =>
  bareTest.extend<{ designer: Designer }, { database: Database; remote: Database; site: Site }>({
    database: [async ({}, use) => lend(await startDatabase(), use), { scope: "worker" }],
    remote: [async ({}, use) => lend(await startDatabase(), use), { scope: "worker" }],

    site: [
      async ({ database, remote }, use) => {
        const site = await Site.create({ DATABASE_URL: database.url, FIELDHOUSE_LINK_OLD: remote.url });
        await (await site.start()).signIn();
        await use(site);
        await site.dispose();
      },
      { scope: "worker", timeout: 120_000 },
    ],

    baseURL: ({ site }, use) => use(site.url),

    async context({ context, site }, use) {
      await signIn(context, site);
      await use(context);
    },

    designer: ({ page }, use) => use(new Designer(page)),
  });

async function lend(database: Database, borrow: (database: Database) => Promise<void>) {
  await borrow(database);
  await database.stop();
}

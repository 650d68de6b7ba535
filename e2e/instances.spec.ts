import { connect } from "../lib/db/connect";
import { elsewhere } from "../testing/elsewhere";
import { hasPgBouncer, startPgBouncer } from "../testing/pgbouncer";
import { startReplicatedPair } from "../testing/replica";
import { backgroundPid, loggedFailures, LONG_WAIT } from "./support/crash";
import { Site } from "./support/site";
import { bareTest as test, expect, open, signIn } from "./support/test";

/** Two real instances on one database. The first is behind PgBouncer if that is installed, and the second has a replica. */

test.describe.configure({ mode: "serial" });

let pair: Awaited<ReturnType<typeof startReplicatedPair>>;
let bouncer: Awaited<ReturnType<typeof startPgBouncer>> | undefined;
let first: Site, second: Site;

const onPrimary = (statement: string) => elsewhere(statement, pair.primary.url());

/** Holds up whatever needs the table, until the function that it gives is called. */
async function obstruct(table: string) {
  const other = await connect(pair.primary.url());
  await other.query(`BEGIN; LOCK ${table} IN EXCLUSIVE MODE`);
  return () => other.end();
}

/** Holds up a write in the middle of its work. A lock would not, since it soon gives up waiting and starts again. */
async function stallInserts(table: string) {
  const other = await connect(pair.primary.url());
  await other.query(`
    CREATE OR REPLACE FUNCTION public.stall() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      WHILE NOT pg_try_advisory_xact_lock_shared(1) LOOP PERFORM pg_sleep(0.02); END LOOP;
      RETURN NULL;
    END $$;
    CREATE TRIGGER stall BEFORE INSERT ON ${table} EXECUTE FUNCTION public.stall();
    SELECT pg_advisory_lock(1)`);
  return () => other.end();
}

const untilStalled = () =>
  expect
    .poll(() => onPrimary("SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'"), LONG_WAIT)
    .not.toEqual([]);

const untilWaitingFor = (condition: string) =>
  expect
    .poll(() => onPrimary(`SELECT FROM pg_locks WHERE NOT granted AND ${condition}`), LONG_WAIT)
    .not.toEqual([]);

const table = (name: string) => `relation = '${name}'::regclass`;
/** A save shares this lock, and a change of definitions takes it alone. */
const definitions = (mode: string) => `locktype = 'advisory' AND mode = '${mode}'`;

const queueImport = async (site: Site, text: string) =>
  (
    await site.call("POST", "models/crate/import", text, {
      "content-type": "text/csv",
      prefer: "respond-async",
    })
  ).body.id;

const untilDone = (site: Site, id: string) =>
  expect.poll(() => site.api("GET", `jobs/${id}`), LONG_WAIT).toMatchObject({ state: "done" });

test.beforeAll(async () => {
  pair = await startReplicatedPair();
  bouncer = hasPgBouncer ? await startPgBouncer(pair.primary.url()) : undefined;
  const shared = { FIELDHOUSE_SECRET: "the secret of both instances", DATABASE_URL: pair.primary.url() };
  first = await Site.create({ ...shared, ...(bouncer && { DATABASE_URL: bouncer.url }) });
  second = await Site.create({
    ...shared,
    FIELDHOUSE_DATA_DIR: first.dataDir,
    FIELDHOUSE_PROCESSES: "2",
    DATABASE_REPLICA_URL: pair.replica.url(),
  });
  await Promise.all([first.start("--demo"), second.start("--demo")]);
  second.cookie = (await first.signIn()).cookie;
});

test.afterAll(async () => {
  await Promise.all([first?.dispose(), second?.dispose()]);
  await bouncer?.stop();
  await pair?.remove();
});

test("started together, they make one administrator and one example", async () => {
  const printed = () => first.server!.stderr + second.server!.stderr;
  expect(
    printed()
      .match(/Loaded the example app|already has a model/g)
      ?.sort(),
  ).toEqual(["Loaded the example app", "already has a model"]);
  expect(await onPrimary(`SELECT email FROM fieldhouse."user" WHERE 'admin' = ANY (roles)`)).toHaveLength(1);
});

test("a field that is added on one is usable on the other at once", async () => {
  await first.define({ key: "crate", title: "name", fields: [{ key: "name", type: "text" }] });
  await second.create("crate", { name: "oak" });
  await second.define({ key: "crate", fields: [{ key: "weight", type: "integer" }] });
  await first.create("crate", { name: "pine", weight: 5 });
  expect(await second.column("crate", "weight", { sort: "name" })).toEqual([null, 5]);
});

test("an administrator is asked once for the site's time zone, which then holds on both", async ({
  page,
  context,
}) => {
  const fields = [
    { key: "at", type: "datetime" },
    { key: "day", type: "computed", formula: "date(at)" },
  ];
  await first.define({ key: "visit", fields });
  await second.create("visit", { at: "2026-07-01T02:00:00Z" });
  expect(await second.column("visit", "day")).toEqual(["2026-07-01"]);

  await signIn(context, first);
  await open(page, first.url);
  await page.getByRole("button", { name: "Use America/Los Angeles" }).click();
  await expect(page.getByText("Which time zone")).toBeHidden();
  expect(await second.column("visit", "day")).toEqual(["2026-06-30"]);

  await open(page, `${second.url}/settings/site`);
  await expect(page.getByLabel("Time zone of the site")).toHaveValue("America/Los_Angeles");
  await page.getByLabel("Time zone of the site").selectOption("Asia/Kolkata");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByText("time zone is now Asia/Kolkata")).toBeVisible();
  expect(await first.column("visit", "day")).toEqual(["2026-07-01"]);
});

test("lists come from the replica, and while it lags a page and a key still see the other instance's write", async ({
  page,
  context,
}) => {
  await onPrimary("CREATE VIEW public.answer AS SELECT pg_is_in_recovery() AS is_replica");
  await first.api("POST", "schema/adopt", { schemas: ["public"] });
  await expect.poll(() => second.column("answer", "is_replica"), LONG_WAIT).toEqual([true]);

  await elsewhere("SELECT pg_wal_replay_pause()", pair.replica.url());
  const { key } = await first.api("POST", "keys", { name: "script" });
  await first.create("crate", { name: "birch" });
  const byKey = await second.call("GET", "models/crate/export", undefined, {
    cookie: "",
    authorization: `Bearer ${key}`,
  });
  expect(byKey.text).toContain("birch");
  await signIn(context, second);
  await page.goto(`${second.url}/m/crate`);
  await expect(page.getByRole("link", { name: "birch" })).toBeVisible();
  expect(await second.column("answer", "is_replica")).toEqual([false]);
  await elsewhere("SELECT pg_wal_replay_resume()", pair.replica.url());
});

test("lists in ten tabs on each instance show a save on the other", async ({ context }) => {
  await first.define({ key: "urn", fields: [{ key: "name", type: "text" }] });
  await signIn(context, first);
  for (const [reader, writer] of [
    [first, second],
    [second, first],
  ]) {
    const tabs = await Promise.all(Array.from({ length: 10 }, () => context.newPage()));
    for (const tab of tabs) await open(tab, `${reader.url}/m/urn`);
    const name = `From ${writer.port}`;
    await writer.create("urn", { name });
    for (const tab of tabs) await expect(tab.getByRole("link", { name, exact: true })).toBeVisible();
    for (const tab of tabs) await tab.close();
  }
});

test("no write commits against definitions that the other instance has changed", async () => {
  const limitTo = (max: number) => ({
    format: 1,
    models: [
      {
        key: "crate",
        rules: [{ key: "light", type: "check", formula: `weight = null or weight <= ${max}` }],
      },
    ],
  });

  let release = await stallInserts("fieldhouse.definitions");
  const changing = first.call("POST", "schema/apply", limitTo(100));
  await untilStalled();
  const tooLate = second.call("POST", "models/crate/records", { values: { weight: 101 } });
  await untilWaitingFor(definitions("ShareLock"));
  await release();
  expect([(await changing).status, (await tooLate).status]).toEqual([200, 422]);

  const { id } = await second.create("crate", { name: "teak" });
  release = await stallInserts("fieldhouse_data.versions");
  const inTime = second.call("PATCH", `models/crate/records/${id}`, { values: { weight: 50 } });
  await untilStalled();
  const overtaken = first.call("POST", "schema/apply", limitTo(10));
  await untilWaitingFor(definitions("ExclusiveLock"));
  await release();
  expect([(await inTime).status, (await overtaken).status]).toEqual([200, 422]);
  await onPrimary("DROP FUNCTION public.stall CASCADE");
});

test("each job runs once", async () => {
  const names = Array.from({ length: 8 }, (_, index) => `job ${index}`);
  const ids = await Promise.all(
    names.map((name, index) => queueImport(index % 2 ? first : second, `name\n${name}`)),
  );
  for (const id of ids) await untilDone(first, id);
  expect(await second.column("crate", "name", { search: "job", sort: "name" })).toEqual(names);
});

test("an import is finished by the other instance when the one that had it, and its file, is killed", async () => {
  const [{ model }] = await onPrimary(`
    SELECT jsonb_path_query_first(document::jsonb, '$.models[*] ? (@.key == "crate").id') AS model
    FROM fieldhouse.definitions ORDER BY version DESC LIMIT 1`);
  const crates = `fieldhouse_data.model_${model}`;
  const release = await obstruct(crates);
  // Frozen, the second cannot be the one that takes the job.
  const frozen = backgroundPid(second);
  process.kill(frozen, "SIGSTOP");
  const id = await queueImport(first, "name\norphan one\norphan two")
    .then((queued) => untilWaitingFor(table(crates)).then(() => queued))
    .finally(() => process.kill(frozen, "SIGCONT"));
  expect(loggedFailures(first)).toBe("");
  await first.stop("SIGKILL");
  await release();
  await untilDone(second, id);
  expect(await second.column("crate", "name", { search: "orphan", sort: "name" })).toEqual([
    "orphan one",
    "orphan two",
  ]);
});

test("SIGTERM takes no new connection, and finishes the request under way", async () => {
  const { id } = await second.create("crate", { name: "before" });
  const release = await obstruct("fieldhouse_data.versions");
  const saving = second.call("PATCH", `models/crate/records/${id}`, { values: { name: "after" } });
  await untilWaitingFor(table("fieldhouse_data.versions"));
  const stopped = second.stop("SIGTERM");
  await expect
    .poll(() => second.call("GET", "/api/health").catch(({ cause }) => cause.code), LONG_WAIT)
    .toBe("ECONNREFUSED");
  await release();
  expect(await saving).toMatchObject({ status: 200, body: { values: { name: "after" } } });
  expect([await stopped, loggedFailures(second)]).toEqual([0, ""]);
});

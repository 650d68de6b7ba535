import pg from "pg";
import { afterAll, afterEach, beforeAll, beforeEach, expect, it, vi } from "vitest";
import { elsewhere } from "../../../testing/elsewhere";
import { reads, text, to, userWith } from "../../../testing/grants";
import { startRelay } from "../../../testing/relay";
import { startReplicatedPair } from "../../../testing/replica";
import { admin, column, create, define, list, queriesDuring, refused, update } from "../../../testing/site";
import { adopt } from "../../../testing/tables";
import { exported } from "../../../testing/transfer";
import { log } from "../../log";
import { summarize } from "../../records/summaries";
import { openSite, type Site } from "../../server/site";
import { provideSettings } from "../../settings";
import { withQueryTimeout } from "../allowance";
import { connect } from "../connect";
import { migrate } from "../migrate";
import { disconnectReplica } from ".";

const LONG_WAIT = { timeout: 30_000, interval: 20 };

let pair: Awaited<ReturnType<typeof startReplicatedPair>>;
let relay: Awaited<ReturnType<typeof startRelay>>;
let site: Site;
let warnings: () => unknown[];

const asOwner = (url: string, pathname = "office") =>
  Object.assign(new URL(url), { username: "office", password: "plain", pathname }).href;

const onReplica = (statement: string) => elsewhere(statement, pair.replica.url());

/** The view says which server has answered. */
const answerer = async (view = "answer") => (await column(view, "server"))[0];
const untilReplicaAnswers = () => expect.poll(answerer, LONG_WAIT).toBe("replica");

/** Starts a list that never ends on the replica, and waits until it is under way there. */
async function stuckList() {
  await onReplica(
    "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE wait_event = 'PgSleep'",
  );
  const answer = answerer("stuck");
  await expect
    .poll(() => onReplica("SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'"), LONG_WAIT)
    .toHaveLength(1);
  return { answer };
}

/** The servers to which some work sends its queries about records. */
async function serversOf(work: () => Promise<unknown>) {
  const spy = vi.spyOn(pg.Client.prototype, "query");
  await work();
  const servers = spy.mock.calls.flatMap(([query]: any[], index) => {
    const isReplica = String((spy.mock.contexts[index] as pg.Client).port) === new URL(relay.url).port;
    return (query.text ?? query).includes("fieldhouse_data.") ? (isReplica ? "replica" : "primary") : [];
  });
  spy.mockRestore();
  return [...new Set(servers)];
}

async function useReplica(url: string) {
  await disconnectReplica();
  provideSettings({ DATABASE_REPLICA_URL: url });
}

beforeAll(async () => {
  pair = await startReplicatedPair();
  await elsewhere("CREATE ROLE office LOGIN PASSWORD 'plain'", pair.primary.url());
  await elsewhere("CREATE DATABASE office OWNER office", pair.primary.url());
  relay = await startRelay(asOwner(pair.replica.url()));
  provideSettings({ DATABASE_URL: asOwner(pair.primary.url()), FIELDHOUSE_SECRET: "replica test" });
  site = await openSite(() => {});
  await elsewhere(`
    CREATE TABLE anchor AS SELECT 1 AS id;
    CREATE UNLOGGED TABLE scratch AS SELECT 'unlogged' AS server;
    CREATE VIEW answer AS SELECT CASE WHEN pg_is_in_recovery() THEN 'replica' ELSE 'primary' END AS server;
    CREATE VIEW stuck AS SELECT CASE WHEN pg_is_in_recovery() THEN pg_sleep(600)::text ELSE 'primary' END AS server FROM anchor`);
  await adopt("public");
  await define(
    { key: "shelf", title: "name", fields: [text("name")] },
    { key: "note", title: "name", fields: [text("name"), to("shelf")] },
  );
  await create("note", { name: "first", shelf: (await create("shelf", { name: "top" })).id });
});

afterAll(async () => {
  await site?.close();
  relay?.close();
  await pair?.remove();
});

beforeEach(async () => {
  const warn = vi.spyOn(log, "warn").mockImplementation(() => {});
  vi.spyOn(log, "info").mockImplementation(() => {});
  await useReplica(relay.url);
  await untilReplicaAnswers();
  warn.mockClear();
  warnings = () =>
    warn.mock.calls.flatMap(([about, message]: any[]) => (/replica/.test(message) ? about.reason : []));
});

afterEach(() => void vi.restoreAllMocks());

it("serves lists, their counts and totals, and exports, and leaves writes to the primary", async () => {
  for (const read of [
    () => list("note", { count: "exact" }),
    () => summarize(admin, "note"),
    () => exported("note"),
  ]) {
    await expect.poll(() => serversOf(read), LONG_WAIT).toEqual(["replica"]);
  }
  expect(String(await exported("note"))).toContain("first,top");
  expect(await serversOf(() => create("shelf"))).toEqual(["primary"]);
});

it("costs two small queries a list, and none when it is not set", async () => {
  await useReplica("");
  const alone = await queriesDuring(() => list("note"));
  expect(alone.join()).not.toContain("wal_");
  await useReplica(relay.url);
  await expect.poll(() => queriesDuring(() => list("note")), LONG_WAIT).toHaveLength(alone.length + 2);
});

it("shows each write in the next list, even one whose commit did not wait for the disk", async () => {
  const { id } = await create("shelf");
  const writeAndRead = async (name: string) => {
    await update("shelf", id, { name });
    expect(await column("shelf", "name")).toContain(name);
  };
  for (let turn = 0; turn < 20; turn += 1) await writeAndRead(`turn ${turn}`);

  const setCommits = async (value: string) => {
    await elsewhere(`ALTER SYSTEM SET synchronous_commit = ${value}`, pair.primary.url());
    await elsewhere("SELECT pg_reload_conf()", pair.primary.url());
  };
  await setCommits("off");
  for (let turn = 0; turn < 2; turn += 1) {
    await untilReplicaAnswers();
    await writeAndRead(`unflushed ${turn}`);
  }
  await setCommits("on");
});

it("gives way while it lags, so records, fields and grants are never stale, and is used again", async () => {
  await onReplica("SELECT pg_wal_replay_pause()");
  await expect
    .poll(() => onReplica("SELECT pg_get_wal_replay_pause_state() AS state"), LONG_WAIT)
    .toEqual([{ state: "paused" }]);
  await define({ key: "note", fields: [text("colour")] });
  await create("note", { name: "second", colour: "red" });
  const reader = await userWith([reads("note", { where: "colour = 'red'" })]);
  expect(await column("note", "colour", { sort: "name" })).toEqual([null, "red"]);
  expect(await reader.titles("note")).toEqual(["second"]);
  expect(String(await exported("note"))).toContain("second,,red");
  expect(await answerer()).toBe("primary");
  await expect.poll(warnings, LONG_WAIT).toEqual(["It is more than a second behind."]);

  await onReplica("SELECT pg_wal_replay_resume()");
  await untilReplicaAnswers();
  expect(await reader.titles("note")).toEqual(["second"]);
});

it("passes on a query that recovery cancels, or that only a primary can run", async () => {
  const { answer } = await stuckList();
  await elsewhere("ALTER TABLE anchor ADD COLUMN weight int");
  expect(await answer).toBe("primary");
  expect(await answerer("scratch")).toBe("unlogged");
  expect(warnings()).toEqual([]);
});

it("keeps the time limit, and does not run a late query again on the primary", async () => {
  const lateness = () => withQueryTimeout(300, () => refused(list("stuck"))).then(({ code }) => code, String);
  await expect.poll(lateness, LONG_WAIT).toBe("query_too_slow");
});

it("gives way when it hangs in the middle of a query, and no later list waits for it", async () => {
  const { answer } = await stuckList();
  relay.become("silent");
  expect(await answer).toBe("primary");
  expect(await answerer()).toBe("primary");
  expect(warnings()).toEqual(["It is not answering."]);
  relay.become("up");
  await untilReplicaAnswers();
});

it("gives way when it stops in the middle of a query, or is down from the start", async () => {
  const { answer } = await stuckList();
  await pair.replica.stop();
  expect(await answer).toBe("primary");
  await useReplica(asOwner(pair.replica.url()));
  expect(await answerer()).toBe("primary");
  expect(warnings()).toHaveLength(2);
  await pair.replica.start();
  await untilReplicaAnswers();
});

it("reads nothing from a server that is no replica of this site, and says so", async () => {
  await elsewhere("CREATE DATABASE stranger OWNER office", pair.primary.url());
  const stranger = await connect(asOwner(pair.primary.url(), "stranger"));
  await migrate(stranger).finally(() => stranger.end());
  await untilReplicaAnswers();
  for (const url of [asOwner(pair.primary.url()), asOwner(pair.replica.url(), "stranger")]) {
    await useReplica(url);
    expect(await answerer()).toBe("primary");
  }
  expect(warnings()).toEqual([
    "DATABASE_REPLICA_URL names a server that is not a replica.",
    "DATABASE_REPLICA_URL names a replica of another site.",
  ]);
});

it("refuses a setting that cannot work, without quoting it", async () => {
  const [primary, open] = [process.env.DATABASE_URL!, () => openSite(() => {})];
  provideSettings({ DATABASE_URL: "" });
  await expect(open()).rejects.toThrow("DATABASE_REPLICA_URL needs DATABASE_URL");
  provideSettings({ DATABASE_URL: primary, DATABASE_REPLICA_URL: "ada:hunter2@replica" });
  await expect(open()).rejects.toThrow(
    /^DATABASE_REPLICA_URL must look like postgresql:\/\/user:password@host:5432\/database\.$/,
  );
  provideSettings({ DATABASE_REPLICA_URL: "" });
});

import { expect, it, onTestFinished } from "vitest";
import {
  column,
  create,
  defineFields,
  list,
  polish,
  queriesDuring,
  refused,
  update,
  useSite,
} from "../../testing/site";
import { limits } from "../limits";
import { rethrowTableError } from "../records/adopted/errors";
import { settings } from "../settings";
import { chargeTo, withAllowance } from "./allowance";
import { database, pool } from "./client";
import { connect } from "./connect";
import { longTransaction } from "./long-transaction";
import { transaction } from "./transaction";

useSite({ FIELDHOUSE_QUERY_SECONDS: "1" });

const requestBy = <Result>(userId: string, work: () => Promise<Result>) =>
  withAllowance(async () => {
    chargeTo(userId);
    return await work();
  });

const sleep = (seconds: number) =>
  database().$executeRaw`SELECT pg_sleep(${seconds})`.catch(rethrowTableError);

/** Another program, in a transaction that keeps the locks it takes. */
async function lock(statement: string) {
  const other = await connect(settings().databaseUrl!);
  onTestFinished(() => other.end());
  await other.query(`BEGIN; ${statement}`);
  return () => other.query("ROLLBACK");
}

it("stops a late query on the server, and says so in the caller's language", async () => {
  expect(
    await refused(
      requestBy("ada", () => sleep(600)),
      polish,
    ),
  ).toMatchObject({
    status: 413,
    code: "query_too_slow",
    message: expect.stringContaining("ponad sekundę"),
  });
  const running = await pool().query(
    "SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()",
  );
  expect(running.rowCount).toBe(0);
});

it("changes nothing when a save gives up waiting", async () => {
  await defineFields("note", { key: "name", type: "text" });
  const { id } = await create("note", { name: "first" });
  const unlock = await lock("LOCK fieldhouse_data.versions");
  expect((await refused(requestBy("ada", () => update("note", id, { name: "late" })))).code).toBe("busy");
  await unlock();
  expect(await column("note", "name")).toEqual(["first"]);
});

it("sends the database nothing more for it", async () => {
  await defineFields("memo", { key: "name", type: "text" });
  await list("memo");
  const plain = await queriesDuring(() => list("memo"));
  expect(plain).not.toEqual([]);
  expect(await queriesDuring(() => requestBy("ada", () => list("memo")))).toEqual(plain);
});

it("times each query of a transaction by itself", async () => {
  const pausing = requestBy("ada", () =>
    transaction(async (db) => {
      await new Promise((resolve) => setTimeout(resolve, 800));
      return db.$executeRaw`SELECT pg_sleep(0.3)`;
    }),
  );
  await expect(pausing).resolves.toBe(1);
});

it("lets jobs, backups and changes of definitions take their time", async () => {
  const unlock = await lock("SELECT fieldhouse.hold_definitions(true)");
  const change = requestBy("ada", () => defineFields("slow", { key: "name", type: "text" }));
  const backup = requestBy("ada", () =>
    longTransaction({ mode: "snapshot" }, ({ db }) => db.$executeRaw`SELECT pg_sleep(1.5)`),
  );
  expect(await Promise.all([sleep(1.5), backup])).toEqual([1, 1]);
  await unlock();
  expect((await change).change).not.toBeNull();
});

it("keeps connections for others while one user asks for them all", async () => {
  const held = await requestBy("eve", () =>
    Promise.all(Array.from({ length: limits.connectionsPerUser }, () => pool().connect())),
  );
  const flood = Array.from({ length: 2 * limits.connections }, (_, index) =>
    refused(
      requestBy("eve", () => (index % 2 ? sleep(600) : transaction(async () => 1).catch(rethrowTableError))),
    ),
  );
  expect(await requestBy("ada", () => sleep(0))).toBe(1);
  const outcomes = (await Promise.all(flood)).map(({ status, code }) => `${status} ${code}`);
  expect(new Set(outcomes)).toEqual(new Set(["429 too_many_queries"]));

  const waiting = Array.from({ length: 2 * limits.connections }, () => requestBy("eve", () => sleep(0)));
  for (const connection of held) connection.release();
  expect(new Set(await Promise.all(waiting))).toEqual(new Set([1]));
});

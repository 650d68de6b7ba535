import { readFile, rm } from "node:fs/promises";
import { expect, it, onTestFinished } from "vitest";
import { createDatabase } from "../../testing/site";
import { tempFolder } from "../../testing/temp-folder";
import { database, disconnect, relocate } from "./client";
import { connect } from "./connect";
import { freePort } from "./embedded/cluster";
import { isOutage } from "./outages";
import { plainRows } from "./plain-rows";
import { sql } from "./sql";
import { transaction } from "./transaction";

const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => expect.unreachable(),
    (error) => error,
  );

function use(url: string) {
  relocate(url);
  onTestFinished(disconnect);
}

it("knows a server that is not listening, on a port or on a socket", async () => {
  const folder = await tempFolder();
  onTestFinished(() => rm(folder, { recursive: true }));
  for (const url of [
    `postgresql://ada@127.0.0.1:${await freePort()}/x`,
    `postgresql://ada@/x?host=${folder}`,
  ]) {
    use(url);
    expect(await failureOf(database().$queryRaw`SELECT 1`)).toSatisfy(isOutage);
    expect(await failureOf(plainRows(database(), sql`SELECT 1`))).toSatisfy(isOutage);
    expect(await failureOf(database().user.count())).toSatisfy(isOutage);
    expect(await failureOf(transaction(async () => {}))).toSatisfy(isOutage);
  }
});

it("knows a server that has no connection to spare", async () => {
  const { url, drop } = await createDatabase();
  const [owner, role] = [await connect(url), new URL(url).pathname.slice(1)];
  await owner.query(`CREATE ROLE ${role} LOGIN PASSWORD 'full' CONNECTION LIMIT 0`);
  onTestFinished(async () => void (await owner.query(`DROP ROLE ${role}`).then(drop)));
  use(Object.assign(new URL(url), { username: role, password: "full" }).href);
  expect(await failureOf(database().$queryRaw`SELECT 1`)).toSatisfy(isOutage);
  expect(await failureOf(plainRows(database(), sql`SELECT 1`))).toSatisfy(isOutage);
});

it("knows a connection that is lost between two queries, and takes no other failure for an outage", async () => {
  const { url, drop } = await createDatabase();
  onTestFinished(drop);
  use(url);
  const other = await connect(url);
  const cutOff = transaction(async (db) => {
    const [{ pid }] = await db.$queryRaw<[{ pid: number }]>`SELECT pg_backend_pid() AS pid`;
    await other.query("SELECT pg_terminate_backend($1, 10000)", [pid]);
    await db.$queryRaw`SELECT 1`;
  });
  expect(await failureOf(cutOff)).toSatisfy(isOutage);
  expect(await failureOf(database().$queryRaw`SELECT 1 / 0`)).not.toSatisfy(isOutage);
  expect(await failureOf(readFile("no such file"))).not.toSatisfy(isOutage);
});

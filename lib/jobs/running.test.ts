import { expect, it, onTestFinished } from "vitest";
import { elsewhere } from "../../testing/elsewhere";
import { admin, column, createMany, defineFields, english, useSite } from "../../testing/site";
import { lockClasses } from "../db/advisory-locks";
import { database } from "../db/client";
import { transaction } from "../db/transaction";
import { queueBulk } from "../records/bulk/job";
import { startWorker } from "../server/worker";
import { ClaimLost, unclaimedJobs } from "./claim";
import { getJob } from "./queue";
import { createJob, Postponed, type RunningJob, whileClaimed } from "./running";

useSite();

const LONG_WAIT = { timeout: 30_000, interval: 20 };

const newJob = () => createJob(database(), "indexes", {});

const cutClaims = () =>
  elsewhere(`
    SELECT pg_terminate_backend(pid, 10000) FROM pg_locks JOIN pg_database ON pg_database.oid = database
    WHERE locktype = 'advisory' AND classid = ${lockClasses.job} AND datname = current_database()`);

it("runs a job once, however many try at the same moment or later", async () => {
  const id = await newJob();
  let runs = 0;
  const attempt = () =>
    whileClaimed(
      () => id,
      async () => void (runs += 1),
    );
  await Promise.all([attempt(), attempt(), attempt()]);
  await attempt();
  expect([runs, (await getJob(admin, String(id))).state]).toEqual([1, "done"]);
});

it("commits the work of only one run, when a claim is lost and another takes the job", async () => {
  await elsewhere("CREATE TABLE effect (run text)");
  const id = await newJob();
  const commit = (run: string, { finish }: RunningJob) =>
    transaction(async (db) => {
      await db.$executeRaw`INSERT INTO effect VALUES (${run})`;
      await finish(db, { run });
    });
  const first = whileClaimed(
    () => id,
    async (job) => {
      expect(await unclaimedJobs()).toEqual([]);
      await cutClaims();
      await whileClaimed(
        () => id,
        (again) => commit("second", again),
      );
      await commit("first", job);
    },
  );
  await expect(first).rejects.toThrow(ClaimLost);
  expect(await elsewhere("SELECT run FROM effect")).toEqual([{ run: "second" }]);
  expect(await getJob(admin, String(id))).toMatchObject({ state: "done", result: { run: "second" } });
});

it("stops a run that has lost its claim, and leaves the job to be found", async () => {
  const id = await newJob();
  const run = whileClaimed(
    () => id,
    async ({ report }) => {
      await report(0.1);
      await cutClaims();
      await expect.poll(() => report(0.2).catch((error) => error), LONG_WAIT).toBeInstanceOf(ClaimLost);
      throw new Error("Whatever goes wrong now is no failure of the job.");
    },
  );
  await expect(run).rejects.toThrow(ClaimLost);
  expect(await unclaimedJobs()).toEqual([id]);
  await whileClaimed(
    () => id,
    async () => {},
  );
});

it("takes up a job that a stopping instance has put back", async () => {
  await defineFields("lamp", { key: "lit", type: "boolean" });
  const ids = await createMany("lamp", [{}]);
  const { id } = await queueBulk(admin, "lamp", { action: "update", ids, values: { lit: true } }, english);
  const stopping = whileClaimed(
    () => Number(id),
    async () => {
      // This worker finds the job taken, and the queue then forgets it.
      const stop = await startWorker();
      onTestFinished(stop);
      await expect.poll(() => elsewhere("SELECT FROM fieldhouse_jobs.jobs"), LONG_WAIT).toEqual([]);
      throw new Postponed();
    },
  );
  await expect(stopping).rejects.toThrow(Postponed);
  await expect
    .poll(() => getJob(admin, id), LONG_WAIT)
    .toMatchObject({ state: "done", result: { count: 1 } });
  expect(await column("lamp", "lit")).toEqual([true]);
});

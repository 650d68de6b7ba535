import { afterEach, expect, test } from "vitest";
import { heldOpen } from "../../../testing/held-open";
import { heavierThan } from "../../../testing/plans";
import { ageSchedules, inHours, runSchedules } from "../../../testing/schedules";
import {
  admin,
  column,
  create,
  createMany,
  define,
  english,
  queriesDuring,
  update,
  useSite,
} from "../../../testing/site";
import { elsewhere, plansDuring } from "../../../testing/tables";
import { database } from "../../db/client";
import { pauseOutbox } from "../../events/outbox";
import { resumeDeliveries } from "../../messages/deliveries";
import { createWebhook } from "../../messages/webhooks";
import { writing } from "../../records/context";
import { getCatalog } from "../../schema/apply";
import { changeTimeZone } from "../../schema/site-settings";
import { store } from "../../store";
import { listRuns, retryRun } from "../automations/runs";
import { Scheduler } from "./scheduler";

useSite();

afterEach(async () => {
  for (const { model, automation } of (await getCatalog(admin)).allAutomations) {
    if (automation.enabled === false) continue;
    await define({ key: model.key, automations: [{ key: automation.key, enabled: false }] });
  }
  await runSchedules();
});

const fields = [
  { key: "due", type: "datetime" },
  { key: "done", type: "boolean", default: false },
  { key: "fired", type: "integer", default: 0 },
];
const steps = [{ set: { fired: "fired + 1" } }];
const scheduled = (key: string, automation: object, more: object = {}) =>
  define({ key, fields, automations: [{ key: "tick", steps, ...automation }], ...more });
const fired = (key: string) => column(key, "fired", { sort: "_id" });
const many = (count: number, values: object = {}) => Array.from({ length: count }, () => values);

test("an idle poll is one query with no schedules, and three with any number", async () => {
  const scheduler = new Scheduler(new AbortController().signal);
  const idlePoll = async () => {
    await scheduler.poll();
    await scheduler.idle();
    return (await queriesDuring(() => scheduler.poll().then(() => scheduler.idle()))).length;
  };
  expect(await idlePoll()).toBe(1);
  await scheduled("idle_at", { at: "due" });
  await scheduled("idle_every", { every: "0 0 29 2 *" });
  await create("idle_at", { due: inHours(1) });
  expect(await idlePoll()).toBe(3);
});

test("a tick runs once for each record that meets `when`, also after downtime and in a new zone", async () => {
  await changeTimeZone(admin, "Europe/Warsaw");
  await scheduled("chased", { every: "30 2 * * *", when: "not done" });
  await createMany("chased", [{}, { done: true }]);
  const runsAt = async (...times: string[]) => {
    for (const time of times) await runSchedules(`2090-${time}Z`);
    return fired("chased");
  };
  expect(await runsAt("03-25T12:00", "03-26T00:59")).toEqual([1, 0]);
  // This day has no 02:30, and the next one has two.
  expect(await runsAt("03-26T01:00", "03-26T01:30", "03-26T23:00")).toEqual([2, 0]);
  expect(await runsAt("10-28T12:00", "10-29T00:29")).toEqual([3, 0]);
  expect(await runsAt("10-29T00:30", "10-29T01:00", "10-29T01:30")).toEqual([4, 0]);
  await changeTimeZone(admin, "America/New_York");
  expect(await runsAt("10-29T02:00", "10-29T06:30", "10-30T06:29")).toEqual([4, 0]);
  expect(await runsAt("10-30T06:30")).toEqual([5, 0]);
});

test("a tick does not come to the records that it creates, and its writes fire other automations", async () => {
  const automations = [
    { key: "copy", every: "0 0 * * *", steps: [{ create: "copied", values: { done: "$user = null" } }] },
    { key: "count", on: ["create"], steps },
  ];
  await define({ key: "copied", fields, automations });
  await create("copied");
  await runSchedules(inHours(25));
  expect([await fired("copied"), await column("copied", "done", { sort: "_id" })]).toEqual([
    [1, 1],
    [false, true],
  ]);
});

test("two instances, one of which stops part-way, run each record once, and a short schedule does not wait", async () => {
  await scheduled("long", { every: "0 0 * * *" });
  await scheduled("short", { every: "0 0 * * *" });
  await createMany("long", many(2_100));
  await create("short");
  const [at, stopping] = [new Date(inHours(25)), new AbortController()];
  const first = new Scheduler(stopping.signal, async () => {
    if ((await fired("short"))[0] === 1 && (await fired("long"))[0] === 1) stopping.abort();
    return at;
  });
  await first.poll();
  await first.idle();
  expect(await column("long", "fired", { filter: "fired = 0", limit: 1 })).toEqual([0]);
  await Promise.all([runSchedules(at.toISOString()), runSchedules(at.toISOString())]);
  expect(await column("long", "fired", { filter: "fired != 1" })).toEqual([]);
});

test("a record that is refused fails alone, and can be retried", async () => {
  await scheduled("picky", { at: "due" }, { lock: { when: "done", except: ["done"], message: "Closed." } });
  const due = inHours(1);
  await createMany("picky", many(3, { due }));
  const locked = await create("picky", { due, done: true });
  await createMany("picky", many(3, { due }));
  await runSchedules(inHours(2));
  await runSchedules(inHours(3));
  expect(await fired("picky")).toEqual([1, 1, 1, 0, 1, 1, 1]);
  const { items } = await listRuns(admin, { model: "picky", state: "failed" }, english);
  expect(items).toMatchObject([
    { trigger: "at", records: [{ id: locked.id }], error: expect.stringContaining("Closed.") },
  ]);
  await update("picky", locked.id, { done: false });
  await retryRun(admin, items[0].id, english);
  expect(await fired("picky")).toEqual(Array(7).fill(1));
});

test("a record that someone is writing runs later, and holds up no other", async () => {
  await scheduled("busy", { at: "due" });
  const due = inHours(1);
  const [{ id }] = [await create("busy", { due }), await create("busy", { due })];
  const finish = await heldOpen((pause) =>
    writing(admin, async ({ db, catalog }) => {
      await store.lock(db, catalog.model("busy"), [id], "update");
      await pause();
    }),
  );
  await runSchedules(inHours(2));
  expect(await fired("busy")).toEqual([0, 1]);
  await finish();
  await runSchedules(inHours(2.1));
  expect(await fired("busy")).toEqual([1, 1]);
});

test("a copy that is resumed without what waits sends nothing for what it catches up on", async () => {
  await createWebhook(admin, { key: "billing", url: "https://billing.invalid/" });
  await scheduled("restored", { at: "due", steps: [...steps, { webhook: "billing" }] });
  await ageSchedules();
  await pauseOutbox(database());
  for (const hours of [-1, 1]) await create("restored", { due: inHours(hours) });
  await resumeDeliveries(admin, { skipWaiting: true });
  await runSchedules(inHours(2));
  expect(await fired("restored")).toEqual([1, 1]);
  expect(await database().delivery.findMany({ orderBy: { id: "asc" } })).toMatchObject([
    { state: "failed", error: { code: "delivery_skipped" } },
    { state: "pending" },
  ]);
});

test("the due ones among many are found by index, whatever the statistics say", async () => {
  await scheduled("large", { at: "due" });
  const { id } = await create("large", { due: inHours(100) });
  await createMany("large", many(5, { due: inHours(1) }));
  await runSchedules();
  const table = `fieldhouse_data.model_${(await getCatalog(admin)).model("large").id}`;
  await elsewhere(`
    INSERT INTO ${table} SELECT copy.* FROM ${table} own, generate_series(1000001, 1060000) n,
      jsonb_populate_record(own, jsonb_build_object('id', n)) copy WHERE own.id = ${id};
    INSERT INTO fieldhouse.timer (schedule, record, revision, due_at)
    SELECT schedule, n, revision, due_at FROM fieldhouse.timer, generate_series(1000001, 1060000) n WHERE record = '${id}';
    ANALYZE ${table}`);
  for (const hours of [2, 4]) {
    const plans = await plansDuring(() => runSchedules(inHours(hours)));
    const ofTimers = plans.filter(({ text }) => text.includes("FROM fieldhouse.timer"));
    expect(ofTimers.filter(({ plan }) => plan.includes("Seq Scan on timer"))).toEqual([]);
    const byTime = ofTimers.filter(({ text }) => text.includes("due_at"));
    expect(byTime.length).toBeGreaterThan(1);
    for (const { plan } of byTime) expect(plan).toContain("timer_due");
    await elsewhere("ANALYZE fieldhouse.timer");
    await createMany("large", many(5, { due: inHours(3) }));
  }
  await createMany("large", many(5, { due: inHours(5) }));
  expect(await heavierThan(200, () => runSchedules(inHours(6)))).toEqual([]);
  expect(await column("large", "fired", { filter: "fired > 0" })).toEqual(Array(20).fill(1));
});

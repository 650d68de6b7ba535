import { afterEach, expect, test } from "vitest";
import { importHeldOpen, manyRows } from "../../../testing/held-open";
import { ageSchedules, inHours, runSchedules } from "../../../testing/schedules";
import {
  admin,
  change,
  column,
  create,
  define,
  history,
  list,
  read,
  refused,
  remove,
  restore,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew, elsewhere } from "../../../testing/tables";
import { database } from "../../db/client";
import { emptyTrash, eraseRecord } from "../../records/operations/trash";
import { saveRecord } from "../../records/write";
import { changeTimeZone } from "../../schema/site-settings";
import { withAutomations } from "../automations";

useSite();
afterEach(() => changeTimeZone(admin, "UTC"));

const fields = [
  { key: "due", type: "datetime" },
  { key: "day", type: "date" },
  { key: "done", type: "boolean" },
  { key: "fired", type: "integer", default: 0 },
];
const steps = [{ set: { fired: "fired + 1" } }];
const automate = (key: string, more: object) => define({ key, automations: [{ key: "remind", ...more }] });
const reminded = (key: string, at: string, more: object = {}) =>
  define({ key, fields, automations: [{ key: "remind", at, when: "not done", steps }], ...more });
const fired = (key: string) => column(key, "fired", { sort: "_id" });

test("fires once for each value, if `when` holds at the moment", async () => {
  await reminded("repair", "due - hours(2)");
  const due = inHours(5);
  const { id } = await create("repair", { due });
  const finished = await create("repair", { due, done: true });
  await create("repair");
  await runSchedules(inHours(2.9));
  expect(await fired("repair")).toEqual([0, 0, 0]);
  await runSchedules(inHours(3));
  expect(await fired("repair")).toEqual([1, 0, 0]);
  expect((await history("repair", id))[0]).toMatchObject({ by: null, via: { automation: "remind" } });

  await update("repair", finished.id, { done: false });
  await update("repair", id, { due: inHours(9) });
  await update("repair", id, { due });
  await runSchedules(inHours(10));
  expect(await fired("repair")).toEqual([1, 0, 0]);
  await update("repair", id, { due: inHours(20) });
  await runSchedules(inHours(1000));
  await update("repair", id, { due });
  await runSchedules(inHours(1000));
  expect(await fired("repair")).toEqual([2, 0, 0]);
});

test("a formula that reads the clock is refused", async () => {
  expect(await refused(reminded("clock", "now() + hours(1)"))).toMatchObject({ code: "at_reads_clock" });
});

test("nothing fires that was past when it was made, enabled or given another formula", async () => {
  await define({ key: "older", fields });
  for (const hours of [-1, 1]) await create("older", { due: inHours(hours) });
  await reminded("older", "due");
  await create("older", { due: inHours(-1) });
  // The site has been down since the change.
  await runSchedules(inHours(100));
  expect(await fired("older")).toEqual([0, 1, 0]);

  await ageSchedules();
  await create("older", { due: inHours(-1) });
  await automate("older", { enabled: false });
  await create("older", { due: inHours(2) });
  await runSchedules(inHours(100));
  expect(await fired("older")).toEqual([0, 1, 0, 0, 0]);
  await update("older", (await list("older", { sort: "_id" })).items[1].id, { done: true });
  await automate("older", { enabled: true });
  await runSchedules(inHours(100));
  expect(await fired("older")).toEqual([0, 1, 0, 0, 1]);

  for (const hours of [3, 30]) await create("older", { due: inHours(hours) });
  await automate("older", { at: "due - hours(4)" });
  await runSchedules(inHours(25));
  expect((await fired("older")).slice(5)).toEqual([0, 0]);
  await runSchedules(inHours(100));
  expect((await fired("older")).slice(5)).toEqual([0, 1]);
});

test("a moment that is written when it is past fires if it is recent, or its date is still to come", async () => {
  await reminded("late", "due - days(7)");
  await reminded("recent", "due");
  await ageSchedules();
  for (const hours of [48, -48, -9000]) await create("late", { due: inHours(hours) });
  for (const hours of [-23, -25]) await create("recent", { due: inHours(hours) });
  for (const hours of [-1, 1]) {
    await saveRecord(withAutomations(admin, false), "recent", { values: { due: inHours(hours) } });
  }
  await runSchedules(inHours(2));
  expect([await fired("late"), await fired("recent")]).toEqual([
    [1, 0, 0],
    [1, 0, 0, 1],
  ]);
});

test("an import that commits after its moments have passed misses none", async () => {
  await reminded("loaded", "due");
  const due = inHours(1);
  const finish = await importHeldOpen(
    "loaded",
    manyRows("due,done", (index) => `${due},${index % 100 > 0}`),
  );
  await runSchedules(inHours(100));
  await finish();
  await runSchedules(inHours(100));
  expect(await column("loaded", "fired", { filter: "fired > 0" })).toEqual(Array(11).fill(1));
});

test("a date is nine o'clock in the site's zone, and a change of zone does not repeat it", async () => {
  await changeTimeZone(admin, "Europe/Warsaw");
  await reminded("dated", "day");
  for (const day of ["2090-01-10", "2090-01-11"]) await create("dated", { day });
  await runSchedules("2090-01-10T07:59:59Z");
  expect(await fired("dated")).toEqual([0, 0]);
  await runSchedules("2090-01-10T08:00:00Z");
  await changeTimeZone(admin, "America/New_York");
  await runSchedules("2090-01-10T09:00:00Z");
  await runSchedules("2090-01-11T13:59:59Z");
  expect(await fired("dated")).toEqual([1, 0]);
  await runSchedules("2090-01-11T14:00:00Z");
  expect(await fired("dated")).toEqual([1, 1]);
});

test("follows a lookup and a total", async () => {
  await define(
    { key: "trip", fields: [...fields, { key: "last", type: "computed", formula: "max(legs, due)" }] },
    { key: "leg", fields: [...fields, { key: "trip", type: "reference", to: "trip", reverse: "legs" }] },
  );
  await reminded("trip", "last");
  await reminded("leg", "trip.due");
  const trip = await create("trip", { due: inHours(50) });
  await create("leg", { trip: trip.id, due: inHours(1) });
  const latest = await create("leg", { trip: trip.id, due: inHours(50) });
  await runSchedules(inHours(2));
  expect([await fired("trip"), await fired("leg")]).toEqual([[0], [0, 0]]);
  await remove("leg", latest.id);
  await update("trip", trip.id, { due: inHours(1) });
  await runSchedules(inHours(2));
  expect([await fired("trip"), await fired("leg")]).toEqual([[1], [1]]);
});

test("covers subtypes, and waits for drafts and for the trash", async () => {
  await reminded("vehicle", "due", { drafts: true });
  await define({ key: "truck", extends: "vehicle", fields: [] });
  const values = { due: inHours(1) };
  const [truck, trashed] = [await create("truck", values), await create("vehicle", values)];
  const draft = await change("vehicle", { values, draft: true });
  await remove("vehicle", trashed.id);
  await runSchedules(inHours(2));
  expect([await read("truck", truck.id), await read("vehicle", draft.id)]).toMatchObject([
    { fired: 1 },
    { fired: 0 },
  ]);
  await remove("truck", truck.id);
  await restore("truck", truck.id);
  await restore("vehicle", trashed.id);
  await change("vehicle", { id: draft.id, draft: false });
  await runSchedules(inHours(2));
  expect(await fired("vehicle")).toEqual([1, 1, 1]);
});

test("a series catches up after downtime, and a moment that chases its own run ends", async () => {
  const series = { key: "next", at: "due", steps: [{ set: { fired: "fired + 1", due: "due + days(1)" } }] };
  await define({ key: "series", fields, automations: [series] });
  await reminded("chasing", "_updated_at");
  await create("series", { due: inHours(1) });
  await create("chasing");
  await runSchedules(inHours(50));
  expect([await fired("series"), await fired("chasing")]).toEqual([[3], [1]]);
});

test("sees what another program writes to an adopted table", async () => {
  await adoptNew(
    "yard",
    "CREATE TABLE slot (bay text, place int, due timestamptz, fired int NOT NULL DEFAULT 0, PRIMARY KEY (bay, place))",
  );
  await automate("slot", { at: "due", steps });
  await runSchedules();
  await elsewhere(`
    INSERT INTO yard.slot SELECT 'a', n, now() + CASE WHEN n % 700 = 0 THEN interval '1 hour' ELSE '-1 year' END
    FROM generate_series(1, 2100) n`);
  await runSchedules(inHours(0.5));
  await elsewhere("UPDATE yard.slot SET due = now() + interval '1 year' WHERE place = 700");
  await runSchedules(inHours(2));
  expect(await elsewhere("SELECT place, fired FROM yard.slot WHERE fired > 0 ORDER BY place")).toEqual([
    { place: 1400, fired: 1 },
    { place: 2100, fired: 1 },
  ]);
});

test("the timers of erased records and of a paused automation are cleared", async () => {
  await reminded("cleared", "due");
  const { id } = await database().schedule.findFirstOrThrow({ orderBy: { id: "desc" } });
  const timers = () => database().timer.count({ where: { schedule: id } });
  await create("cleared", { due: inHours(1) });
  for (const erase of [(record: string) => eraseRecord(admin, "cleared", record), () => emptyTrash(admin)]) {
    const record = await create("cleared", { due: inHours(1) });
    await remove("cleared", record.id);
    await erase(record.id);
    expect(await timers()).toBe(1);
  }
  await automate("cleared", { enabled: false });
  await runSchedules();
  expect([await timers(), await database().schedule.count({ where: { id } })]).toEqual([0, 0]);
});

import { beforeAll, expect, it } from "vitest";
import { computed, reads, text, to, userWith } from "../../../testing/grants";
import { heavierThan } from "../../../testing/plans";
import { admin, createMany, define, refused, useSite } from "../../../testing/site";
import { adoptNew } from "../../../testing/tables";
import type { Actor } from "../../access/actor";
import { keepIndexes } from "../../indexes/upkeep";
import { watchIndexes } from "../../indexes/watch";
import { database } from "../../db/client";
import { listRecords } from "../read";
import { type CalendarRequest, readCalendar } from ".";

useSite({ FIELDHOUSE_TIME_ZONE: "Europe/Warsaw" });

const inZone = (zone: string): Actor => ({ ...admin, readsTimesIn: zone });
const dated = (type: string) => [text("name"), { key: "starts", type }, { key: "ends", type }];
const free = { key: "free", type: "noOverlap", start: "starts", end: "ends", per: ["name"] };
const spans = (model: string, ...rows: (string | null)[][]) =>
  createMany(
    model,
    rows.map(([name, starts, ends]) => ({ name, starts, ends })),
  );

/** Also holds that each count is that of the list which its filter gives. */
async function calendar(model: string, request: Partial<CalendarRequest> = {}, actor: Actor = admin) {
  const found = await readCalendar(actor, model, {
    start: "starts",
    end: "ends",
    from: "2026-03-01",
    days: 4,
    ...request,
  });
  for (const { filter, count } of [
    ...found.days,
    ...(found.rows ?? []),
    ...(found.others ? [found.others] : []),
  ]) {
    const both = `(${request.filter ?? "true"}) and ${filter}`;
    const listed = await listRecords(actor, model, { filter: both, count: "exact", limit: 1 });
    expect(listed.count?.value, filter).toBe(count);
  }
  return {
    ...found,
    counts: found.days.map(({ count }) => count),
    names: found.items.map(({ title }) => title),
  };
}

let rooms: string[];

beforeAll(async () => {
  await define(
    { key: "room", fields: [text("name")] },
    { key: "trip", title: "name", fields: [...dated("date"), computed("back", "ends + 1")] },
    { key: "stay", title: "name", fields: dated("date"), rules: [free] },
    { key: "hire", title: "name", fields: dated("date"), rules: [{ ...free, inclusiveEnd: true }] },
    { key: "call", title: "name", fields: dated("datetime") },
    {
      key: "visit",
      title: "name",
      fields: [
        ...dated("date"),
        to("room"),
        { key: "also", type: "references", to: "room", reverse: "others" },
        computed("long", "ends > starts"),
      ],
    },
  );
  for (const model of ["trip", "stay", "hire"]) {
    await spans(
      model,
      ["before", "2025-12-20", "2026-03-02"],
      ["just gone", "2026-02-27", "2026-03-01"],
      ["gone", "2026-02-01", "2026-02-28"],
      ["endless", "2026-03-03", null],
      ["later", "2026-03-05", "2026-03-06"],
      ["undated", null, "2026-03-02"],
    );
  }
  rooms = await createMany("room", [{ name: "A" }, { name: "B" }, { name: "C" }]);
  await createMany(
    "visit",
    [rooms[0], rooms[0], rooms[0], rooms[1], rooms[2], null].map((room, index) => ({
      ...{ name: `v${index}`, room, also: rooms.slice(0, Math.max(2 - index, 0)) },
      ...{ starts: "2026-03-02", ends: index === 0 ? "2026-03-03" : "2026-03-02" },
    })),
  );
});

it("has a booking that begins before the month, and reads its end as the no-overlap rule does", async () => {
  expect(await calendar("hire")).toMatchObject({
    counts: [2, 1, 1, 1],
    names: ["before", "just gone", "endless"],
  });
  expect(await calendar("stay")).toMatchObject({
    counts: [1, 0, 1, 1],
    inclusiveEnd: false,
    openEnded: true,
  });
  expect((await calendar("hire", { from: "2030-01-01" })).names).toEqual(["endless"]);
});

it("without a rule takes the last day, and only the start of what has no end", async () => {
  await spans("trip", ["reversed", "2026-03-04", "2026-01-01"]);
  expect(await calendar("trip")).toMatchObject({
    counts: [2, 1, 1, 1],
    inclusiveEnd: true,
    openEnded: false,
  });
  expect((await calendar("trip", { end: undefined })).names).toEqual(["endless", "reversed"]);
  expect((await calendar("trip", { end: "back" })).counts).toEqual([3, 2, 2, 1]);
});

it("counts the records that have no date", async () => {
  const { undated } = await calendar("stay");
  expect(undated.count).toEqual({ value: 1, exact: true });
  expect((await listRecords(admin, "stay", { filter: undated.filter })).items).toMatchObject([
    { title: "undated" },
  ]);
});

it("puts a time on the reader's day, also where the clocks change", async () => {
  await spans(
    "call",
    ["late", "2026-03-01T23:30:00Z", "2026-03-02T00:30:00Z"],
    ["to midnight", "2026-03-28T20:00:00Z", "2026-03-28T23:00:00Z"],
    ["summer midnight", "2026-03-29T22:00:00Z", null],
    ["long day's end", "2026-10-25T22:30:00Z", "2026-10-25T23:00:00Z"],
  );
  const counts = async (from: string, zone: string) =>
    (await calendar("call", { from, days: 3 }, inZone(zone))).counts;
  expect(await counts("2026-03-01", "Europe/Warsaw")).toEqual([0, 1, 0]);
  expect(await counts("2026-03-01", "America/New_York")).toEqual([1, 0, 0]);
  expect(await counts("2026-03-01", "UTC")).toEqual([1, 1, 0]);
  expect(await counts("2026-03-28", "Europe/Warsaw")).toEqual([1, 0, 1]);
  expect(await counts("2026-10-24", "Europe/Warsaw")).toEqual([0, 1, 0]);
  expect((await calendar("hire", {}, inZone("Pacific/Auckland"))).counts).toEqual([2, 1, 1, 1]);
});

it("gives few of a crowded day, and counts them all", async () => {
  expect(await calendar("visit", { perDay: 2 })).toMatchObject({
    count: 6,
    counts: [0, 6, 1, 0],
    names: ["v0", "v1"],
  });
});

it("gives a record that has room on only its later days", async () => {
  const found = await calendar("trip", { perDay: 1, start: "ends", end: "back", filter: "starts != null" });
  expect(found.names).toEqual(["just gone", "before"]);
});

it("counts each row, and what is in none of them", async () => {
  const found = await calendar("visit", { perDay: 2, by: "room", rows: [rooms[0]!, null, rooms[1]!] });
  expect(found).toMatchObject({ rows: [{ count: 3 }, { count: 1 }, { count: 1 }], others: { count: 1 } });
  expect(found.names).toEqual(["v0", "v1", "v5", "v3"]);
  expect((await calendar("visit", { by: "room", rows: [rooms[0]!] })).others?.count).toBe(3);
});

it("has a record in the row of each of its values", async () => {
  const counts = async (by: string, rows: CalendarRequest["rows"]) => {
    const found = await calendar("visit", { by, rows });
    return [found.count, ...found.rows!.map(({ ids }) => ids.length), found.others?.count];
  };
  expect(await counts("also", [rooms[0]!, rooms[1]!])).toEqual([6, 2, 1, 4]);
  expect(await counts("also", [rooms[1]!, null])).toEqual([6, 1, 4, 1]);
  expect(await counts("long", [true, false, null])).toEqual([6, 1, 5, 0, 0]);
  expect(await counts("name", ["v1", 'say "hi"'])).toEqual([6, 1, 0, 5]);
});

it("keeps to the filter, and to what the reader may see", async () => {
  expect((await calendar("visit", { filter: 'name = "v1" or name = "v2"' })).count).toBe(2);
  const { actor: clerk } = await userWith([
    reads("visit", { where: 'name = "v0"' }),
    reads("stay", { hide: ["ends"] }),
  ]);
  expect(await calendar("visit", {}, clerk)).toMatchObject({ counts: [0, 1, 1, 0], names: ["v0"] });
  expect(JSON.stringify(await refused(calendar("stay", {}, clerk)))).toContain("unknown_field");
});

it.each([
  [{ start: "name" }, "not_dated"],
  [{ days: 63 }, "bad_days"],
  [{ from: "2026-02-30" }, "bad_parameter"],
  [{ perDay: 0 }, "bad_limit"],
  [{ by: "room" }, "bad_rows"],
  [{ by: "starts", rows: [null] }, "not_rows"],
  [{ fields: ["nothing"], from: "2000-01-01" }, "unknown_field"],
])("refuses %j", async (request, code) => {
  await expect(calendar("visit", request)).rejects.toMatchObject({ status: 400, problems: [{ code }] });
});

it("reads an adopted table", async () => {
  await adoptNew(
    "hotel",
    `CREATE TABLE night (floor int, n int, starts timestamptz, ends date, PRIMARY KEY (floor, n));
     INSERT INTO night VALUES (1, 1, '2026-02-20 10:00Z', '2026-03-02'), (1, 2, '2026-03-03 23:30Z', NULL), (1, 3, NULL, NULL)`,
  );
  const found = await calendar("night");
  expect(found).toMatchObject({ counts: [1, 1, 0, 1], undated: { count: { value: 1 } } });
  expect(found.items).toHaveLength(2);
});

it("reads only the period's records from the middle of a long history, once it is indexed", async () => {
  await define({ key: "lease", fields: dated("date") });
  const day = (index: number) => new Date(Date.UTC(2020, 0, index)).toISOString().slice(0, 10);
  await spans("lease", ...Array.from({ length: 4_000 }, (_, index) => [null, day(index), day(index + 3)]));
  await database().$executeRaw`ANALYZE`;
  const read = () => calendar("lease", { days: 7 });
  await watchIndexes();
  const before = await read();
  await watchIndexes();
  await keepIndexes({ report: async () => {} });
  expect(await read()).toEqual(before);
  const month = () =>
    readCalendar(admin, "lease", { start: "starts", end: "ends", from: "2026-03-01", days: 42 });
  // On so small a table, PostgreSQL may fetch the records that were found by scanning it.
  expect((await heavierThan(100, month)).filter(({ text }) => !text.includes("WITH page"))).toEqual([]);
  expect(
    await heavierThan(100, () =>
      listRecords(admin, "lease", { filter: before.days[0]?.filter, sort: "starts" }),
    ),
  ).toEqual([]);
});

import { afterAll, beforeAll, expect, it } from "vitest";
import { reads, text, to, userWith } from "../../../testing/grants";
import { heavierThan } from "../../../testing/plans";
import { admin, createMany, define, useSite } from "../../../testing/site";
import type { Actor } from "../../access/actor";
import { database } from "../../db/client";
import { keepIndexes } from "../../indexes/upkeep";
import { watchIndexes } from "../../indexes/watch";
import { limits } from "../../limits";
import { listGroups } from "../groups";
import { listRecords } from "../read";
import { type Calendar, type CalendarRequest, readCalendar, type Share } from ".";

useSite({ FIELDHOUSE_TIME_ZONE: "Europe/Warsaw" });

const usual = { ...limits };
afterAll(() => void Object.assign(limits, usual));

const day = (index: number): string => new Date(Date.UTC(2026, 2, index)).toISOString().slice(0, 10);
const sharesOf = (found: Calendar): Share[] =>
  [found, found.days, found.rows ?? [], found.others ?? []].flat();
const read = (request: Partial<CalendarRequest>, actor: Actor = admin) =>
  readCalendar(actor, "stay", { start: "starts", from: day(1), days: 7, perDay: 3, ...request });

let clerk: Actor;
let requests: Record<string, Partial<CalendarRequest>>;
const wholes = new Map<string, Calendar>();

beforeAll(async () => {
  Object.assign(limits, { hugeModel: limits.largeModel, exactFilteredCount: 50, exactDayCount: 5 });
  const dated = (type: string, ...keys: string[]) => keys.map((key) => ({ key, type }));
  await define(
    { key: "room", fields: [text("name")] },
    {
      key: "stay",
      fields: [
        ...[to("room"), { key: "state", type: "choice", options: [{ key: "open" }, { key: "rare" }] }],
        ...[...dated("date", "starts", "ends"), ...dated("datetime", "opens", "closes")],
      ],
    },
  );
  const rooms = await createMany("room", [{}, {}, {}]);
  const stay = (starts: number, ends: number, room: string | null = null, state = "open") => ({
    ...{ room, state, starts: day(starts), ends: day(ends) },
    // The midnights of Warsaw.
    ...{ opens: `${day(starts - 1)}T23:00:00Z`, closes: `${day(ends)}T23:00:00Z` },
  });
  await createMany("stay", [
    ...Array.from({ length: 4_000 }, (_, n) =>
      stay(1 + (n % 2), 1 + (n % (n < 100 ? 4 : 2)), n % 3 ? rooms[0] : null),
    ),
    // It is the last of a crowded day, and lasts into quiet ones.
    stay(2, 6, rooms[0]),
    ...[stay(-30, 5, rooms[1], "rare"), stay(6, 6, rooms[1], "rare"), stay(7, 9, rooms[2])],
  ]);
  ({ actor: clerk } = await userWith([reads("stay", { where: 'state != "rare"' }), reads("room")]));
  requests = {
    days: {},
    spans: { end: "ends" },
    times: { start: "opens", end: "closes" },
    rooms: { end: "ends", by: "room", rows: [null, rooms[0]!, rooms[1]!] },
    states: { by: "state", rows: [null, "open", "rare"] },
  };
  await database().$executeRaw`ANALYZE`;
  await watchIndexes();
  for (const [name, request] of Object.entries(requests)) wholes.set(name, await read(request));
  await listGroups(admin, "stay", { by: "state" });
  await watchIndexes();
  await keepIndexes({ report: async () => {} });
  await watchIndexes();
}, 120_000);

it.each(["days", "spans", "times", "rooms", "states"])(
  "reads little of crowded %s, and marks each count that may be short",
  async (name) => {
    const [found, whole] = [await read(requests[name]!), sharesOf(wholes.get(name)!)];
    expect(whole.every(({ exact }) => exact)).toBe(true);
    for (const [index, { count, exact, filter }] of sharesOf(found).entries()) {
      const listed = await listRecords(admin, "stay", { filter, count: "exact", limit: 1 });
      expect(listed.count?.value, filter).toBe(whole[index]!.count);
      if (exact) expect(count, filter).toBe(whole[index]!.count);
      else expect(count, filter).toBeLessThanOrEqual(whole[index]!.count);
    }
    expect(found.days.map(({ exact }) => exact).join()).toMatch(/^false,false,.*true,true,true$/);
    for (const actor of [admin, clerk]) {
      const heavy = await heavierThan(200, () => read(requests[name]!, actor));
      expect(heavy.filter(({ text }) => !text.includes("WITH page"))).toEqual([]);
    }
  },
);

it("shows the same records as a whole read where they have no end", async () => {
  for (const name of ["days", "states"]) {
    expect((await read(requests[name]!)).items).toEqual(wholes.get(name)?.items);
  }
});

it("counts a quiet period exactly, and only what the reader may see", async () => {
  const quiet = await read({ end: "ends", from: day(3) });
  expect(quiet).toMatchObject({ count: 54, exact: true });
  expect((await read({ end: "ends" }, clerk)).days.slice(4)).toMatchObject([
    { count: 1, exact: true },
    { count: 1, exact: true },
    { count: 1, exact: true },
  ]);
});

it("marks a board's large lanes without reading them", async () => {
  const board = () => listGroups(admin, "stay", { by: "state", limit: 1, markLarge: true });
  expect((await board()).groups.map(({ value, moreThan }) => [value, moreThan])).toEqual([
    ["open", 50],
    ["rare", undefined],
  ]);
  expect(await heavierThan(200, board)).toEqual([]);
});

it("reads nothing of a lane that a grant or the filter rules out", async () => {
  const rare = reads("stay", { where: 'state != "open" and starts != null' });
  const [one, both] = [
    await userWith([rare]),
    await userWith([rare, reads("stay", { where: "room = null" })]),
  ];
  const lanes = async (actor: Actor, filter?: string) =>
    (await listGroups(actor, "stay", { by: "state", filter, limit: 1, markLarge: true })).groups.map(
      ({ value }) => value,
    );
  for (const board of [() => lanes(one.actor), () => lanes(admin, 'state != "open"')]) {
    expect(await board()).toEqual(["rare"]);
    expect(await heavierThan(200, board)).toEqual([]);
  }
  expect(await lanes(both.actor)).toEqual(["open", "rare"]);
  expect(await lanes(admin, 'state != "open" or room = null')).toEqual(["open", "rare"]);
});

import { beforeAll, describe, expect, it } from "vitest";
import { computed, outcome, reads, text, to, userWith } from "../../../testing/grants";
import { heavierThan } from "../../../testing/plans";
import { admin, createMany, define, english, queriesDuring, useSite } from "../../../testing/site";
import { adoptNew } from "../../../testing/tables";
import { database } from "../../db/client";
import { keepIndexes } from "../../indexes/upkeep";
import { watchIndexes } from "../../indexes/watch";
import { listSetters } from "../../workflows/actions/setters";
import { listRecords } from "../read";
import { summarize } from "../summaries";
import { type GroupsRequest, listGroups } from ".";

useSite();

const options = ["new", "busy", "done", "lost"].map((key) => ({ key }));
const nameOf = (value: any) => value?.title ?? value;
const range = (length: number) => Array.from({ length }, (_, index) => index);

/** Follows every cursor, as a board that is scrolled to all its ends does. */
async function walk(model: string, request: GroupsRequest, actor = admin) {
  const within = (filter: string) => `(${request.filter ?? "true"}) and (${filter})`;
  const follow = async (filter: string, cursor?: string): Promise<string[]> => {
    const page = await listRecords(actor, model, {
      sort: request.sort,
      filter: within(filter),
      cursor,
      limit: 500,
    });
    return [...page.items.map(({ id }) => id), ...(page.next ? await follow(filter, page.next) : [])];
  };
  const lanes: { name: unknown; filter: string; ids: string[] }[] = [];
  let page;
  do {
    page = await listGroups(actor, model, { ...request, cursor: page?.next ?? undefined });
    for (const { value, filter, items, next } of page.groups) {
      const ids = [...items.map(({ id }) => id), ...(next ? await follow(filter, next) : [])];
      expect(ids, filter).toEqual(await follow(filter));
      lanes.push({ name: nameOf(value), filter, ids });
    }
  } while (page.next);
  const rest = page.rest ? await follow(page.rest) : [];
  expect([...lanes.flatMap(({ ids }) => ids), ...rest].sort()).toEqual((await follow("true")).sort());
  return { lanes, rest, sizes: lanes.map(({ name, ids }) => [name, ids.length]) };
}

beforeAll(async () => {
  await define(
    { key: "crew", title: "name", fields: [text("name")] },
    { key: "site", title: "name", fields: [text("name")] },
    {
      key: "job",
      fields: [
        text("name"),
        { key: "state", type: "choice", options },
        { key: "flags", type: "multiChoice", options },
        { key: "urgent", type: "boolean" },
        { key: "hands", type: "integer" },
        { key: "day", type: "date" },
        to("crew"),
        to("site"),
        { key: "either", type: "reference", to: ["crew", "site"] },
        computed("size", 'if(hands > 2, "big", "small")'),
        computed("crew_name", "crew.name"),
        computed("same_crew", "crew"),
      ],
    },
  );
  const crews = await createMany("crew", [{ name: "Red" }, { name: "Blue" }, { name: "Idle" }]);
  const sites = await createMany(
    "site",
    range(70).map((n) => ({ name: `Site ${100 + n}` })),
  );
  await createMany(
    "job",
    range(30).map((n) => ({
      name: n % 2 ? 'say "hi"' : `job ${n % 6}`,
      state: n < 20 ? "new" : n < 28 ? "done" : null,
      urgent: n < 3,
      hands: n % 7 ? n % 5 : null,
      day: `2026-0${1 + (n % 3)}-1${n % 10}`,
      crew: crews[n % 3 ? 0 : 1],
      site: n < 26 ? sites[n * 2] : null,
      either: [crews[0], sites[0], sites[1]][n % 3],
    })),
  );
});

it("has a group for each option in their order, and leaves out the empty ones unless asked", async () => {
  const filled = [
    [null, 2],
    ["new", 20],
    ["done", 8],
  ];
  expect((await walk("job", { by: "state" })).sizes).toEqual(filled);
  expect((await walk("job", { by: "state", groups: 1 })).sizes).toEqual(filled);
  expect((await walk("job", { by: "state", empty: true, groups: 3 })).sizes).toEqual([
    [null, 2],
    ["new", 20],
    ["busy", 0],
    ["done", 8],
    ["lost", 0],
  ]);
});

it.each(["state", "urgent", "name", "hands", "crew", "either", "size", "crew_name", "same_crew", "day"])(
  "puts each record in one group by %s, whose filter is the summary's",
  async (by) => {
    const period = by === "day" ? "month" : undefined;
    await walk("job", {
      by,
      period,
      limit: 3,
      groups: 2,
      sort: "crew,-day",
      filter: "hands != 1",
      empty: true,
    });
    const { lanes } = await walk("job", { by, period, limit: 3, groups: 2, sort: "-hands" });
    const { groups } = await summarize(admin, "job", { by, period });
    expect(Object.fromEntries(lanes.map(({ filter, ids }) => [filter, ids.length]))).toEqual(
      Object.fromEntries(groups.map(({ filter, count }) => [filter, count])),
    );
  },
);

it("turns the groups round with a sort by their field", async () => {
  const { sizes } = await walk("job", { by: "day", period: "month", sort: "-day" });
  expect(sizes.map(([name]) => name)).toEqual(["2026-03-01", "2026-02-01", "2026-01-01"]);
});

it("offers every record of a small model, and of a large one those that are referred to", async () => {
  expect((await walk("job", { by: "crew", empty: true })).sizes).toEqual([
    [null, 0],
    ["Blue", 10],
    ["Idle", 0],
    ["Red", 20],
  ]);
  expect((await walk("job", { by: "site", empty: true })).sizes).toEqual([
    [null, 4],
    ...range(26).map((n) => [`Site ${100 + n * 2}`, 1]),
  ]);
});

it("names no record that the reader may not see, and still leads to the records that point to one", async () => {
  const { actor: some } = await userWith([reads("job"), reads("crew", { where: 'name = "Red"' })]);
  expect(await walk("job", { by: "crew" }, some)).toMatchObject({
    sizes: [["Red", 20]],
    rest: { length: 10 },
  });
  await walk("job", { by: "either" }, some);
  const { actor: none } = await userWith([reads("job", { where: "urgent", hide: ["state"] })]);
  expect(await walk("job", { by: "crew" }, none)).toMatchObject({ sizes: [], rest: { length: 3 } });
  expect(await outcome(listGroups(none, "job", { by: "state" }))).toBe("400 by: unknown_field");
});

it("says what is wrong with a request", async () => {
  const refused = (request: GroupsRequest) => outcome(listGroups(admin, "job", request));
  expect(await refused({ by: "flags" })).toBe("400 by: not_grouped");
  expect(await refused({ by: "day" })).toBe("400 period: period_wanted");
  expect(await refused({ by: "state", limit: 51 })).toBe("400 limit: bad_limit");
  expect(await refused({ by: "state", cursor: "-1" })).toBe("400 cursor: bad_cursor");
  expect(await refused({ by: "crew", cursor: "x" })).toBe("400 cursor: bad_cursor");
});

it("reads ten groups with as many queries as one", async () => {
  const count = async (groups: number) =>
    (await queriesDuring(() => listGroups(admin, "job", { by: "site", groups }))).length;
  expect(await count(10)).toBe(await count(1));
});

it("groups an adopted table, with its rare values, and rows that point to nothing", async () => {
  await adoptNew(
    "yard",
    `CREATE TYPE stage AS ENUM ('in', 'out', 'never');
    CREATE TABLE bay (id int PRIMARY KEY, name text);
    CREATE TABLE crate (id int PRIMARY KEY, stage stage NOT NULL, bay_id int);
    INSERT INTO bay VALUES (1, 'A'), (2, 'B');
    INSERT INTO crate SELECT n, CASE WHEN n > 1190 THEN 'out' ELSE 'in' END::stage, CASE WHEN n = 5 THEN 9 WHEN n > 1195 THEN 2 ELSE 1 END
      FROM generate_series(1, 1200) n;
    ALTER TABLE crate ADD FOREIGN KEY (bay_id) REFERENCES bay NOT VALID`,
  );
  expect((await walk("crate", { by: "stage", empty: true, sort: "id" })).sizes).toEqual([
    ["in", 1190],
    ["out", 10],
    ["never", 0],
  ]);
  expect(await walk("crate", { by: "bay_id", sort: "id" })).toMatchObject({
    sizes: [
      ["A", 1194],
      ["B", 5],
    ],
    rest: ["5"],
  });
});

it("reads a few rows for each lane of a large model, wherever in the list they are", async () => {
  await define({
    key: "task",
    fields: [{ key: "state", type: "choice", options }, { key: "rank", type: "integer" }, to("crew")],
  });
  const [red, blue] = (await listRecords(admin, "crew")).items;
  await createMany(
    "task",
    range(4_000).map((n) => ({
      rank: n,
      state: n < 2_000 ? "done" : "new",
      crew: (n < 2_000 ? red : blue).id,
    })),
  );
  await database().$executeRawUnsafe("ANALYZE");
  const requests = [
    { by: "state", sort: "-rank" },
    { by: "crew", sort: "rank" },
    { by: "state" },
    { by: "crew", sort: "-_id" },
  ];
  const board = () =>
    Promise.all(requests.map((request) => listGroups(admin, "task", { ...request, empty: true, limit: 2 })));
  const before = await board();
  await watchIndexes();
  await keepIndexes({ report: async () => {} });
  expect(await board()).toEqual(before);
  expect((await heavierThan(200, board)).map(({ rows }) => rows)).toEqual([]);
});

describe("the actions that set a field", () => {
  const set = (key: string, values: object, rest = {}) => ({ key, steps: [{ set: values }], ...rest });
  const setters = async (field: string, actor = admin) =>
    (await listSetters(actor, "case", field, english)).map(({ action, changes, input }) => [
      action.key,
      input ?? changes,
    ]);

  it("tells where each leads, of those that the user may run", async () => {
    await define({
      key: "case",
      fields: [
        { key: "state", type: "choice", options, readOnly: true },
        { key: "owner", type: "reference", to: "user", readOnly: true },
        { key: "paid", type: "boolean", readOnly: true },
      ],
      actions: [
        set("take", { state: '"busy"', owner: "$user" }, { when: 'state = "new"' }),
        set("give", { owner: "$input.whom" }, { ask: [{ key: "whom", type: "reference", to: "user" }] }),
        set("pay", { paid: "true", owner: "null" }),
      ],
    });
    expect(await setters("state")).toEqual([["take", [{ from: "new", to: "busy" }]]]);
    expect(await setters("owner")).toEqual([
      ["take", [{ to: admin.userId }]],
      ["give", "whom"],
      ["pay", [{ to: null }]],
    ]);
    expect(await setters("paid")).toEqual([["pay", [{ to: "true" }]]]);
    expect(await setters("owner", (await userWith([reads("case", { run: ["give"] })])).actor)).toEqual([
      ["give", "whom"],
    ]);
  });
});

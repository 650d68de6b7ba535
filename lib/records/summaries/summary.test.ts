import { beforeAll, expect, it } from "vitest";
import {
  computed,
  defineShops,
  outcome,
  OWN_SHOP,
  reads,
  text,
  to,
  twoShops,
  userWith,
} from "../../../testing/grants";
import {
  admin,
  create,
  createMany,
  define,
  list,
  queriesDuring,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew } from "../../../testing/tables";
import { summarize, type SummaryRequest } from ".";

useSite({ FIELDHOUSE_TIME_ZONE: "Europe/Warsaw" });

const summary = (request: SummaryRequest) => summarize(admin, "job", request);
const counts = async (request: SummaryRequest) =>
  (await summary(request)).groups.map(({ value, count }: any) => [value?.title ?? value, count]);

beforeAll(async () => {
  const options = [{ key: "a" }, { key: "b" }];
  await define(
    { key: "crew", fields: [text("name")] },
    {
      key: "job",
      fields: [
        text("constructor"),
        { key: "state", type: "choice", options },
        { key: "flags", type: "multiChoice", options },
        { key: "urgent", type: "boolean" },
        { key: "price", type: "decimal", scale: 2 },
        { key: "hands", type: "integer" },
        { key: "took", type: "duration" },
        { key: "day", type: "date" },
        { key: "at", type: "datetime" },
        to("crew"),
        { key: "helpers", type: "references", to: "crew", reverse: "helped" },
        computed("gross", "price * 2"),
        computed("crew_name", "crew.name"),
      ],
    },
  );
  const [red, blue] = await createMany("crew", [{ name: "Red" }, { name: "Blue" }]);
  await createMany("job", [
    {
      constructor: 'say "hi"',
      state: "a",
      flags: ["a", "b"],
      urgent: true,
      price: "0.10",
      hands: 1,
      took: 60,
      day: "2026-01-31",
      at: "2026-01-31T23:30:00Z",
      crew: red,
      helpers: [red, blue],
    },
    {
      state: "a",
      flags: ["b"],
      urgent: false,
      price: "9007199254740993.20",
      hands: 2,
      took: 1,
      day: "2026-02-01",
      at: "2026-01-31T22:30:00Z",
      crew: red,
      helpers: [blue],
    },
    { state: "b", price: "5", hands: 2, day: "9999-12-31", crew: blue },
    {},
  ]);
});

it("adds up a whole list, keeping every digit", async () => {
  const totals = [
    "sum:price",
    "sum:gross",
    "sum:hands",
    "avg:hands",
    "avg:took",
    "min:day",
    "max:at",
    "min:price",
  ];
  expect(await summary({ totals })).toEqual({
    more: false,
    groups: [
      {
        value: null,
        filter: "true",
        count: 4,
        totals: {
          "sum:price": "9007199254740998.30",
          "sum:gross": "18014398509481996.60",
          "sum:hands": 5,
          "avg:hands": "1.66666666666666666667",
          "avg:took": 30.5,
          "min:day": "2026-01-31",
          "max:at": "2026-01-31T23:30:00.000Z",
          "min:price": "0.10",
        },
      },
    ],
  });
  const { groups } = await summary({ filter: "false", totals: ["sum:price", "avg:price"] });
  expect(groups).toMatchObject([{ count: 0, totals: { "sum:price": "0.00", "avg:price": null } }]);
});

it("groups largest first, and counts a record once for each of its links", async () => {
  expect(await counts({ by: "state" })).toEqual([
    ["a", 2],
    ["b", 1],
    [null, 1],
  ]);
  expect(await counts({ by: "helpers" })).toEqual([
    ["Blue", 2],
    [null, 2],
    ["Red", 1],
  ]);
  expect(await counts({ by: "flags", filter: "crew.name = 'Red'" })).toEqual([
    ["b", 2],
    ["a", 1],
  ]);
  expect(await counts({ by: "urgent", totals: ["sum:price"] })).toEqual([
    [false, 1],
    [null, 2],
    [true, 1],
  ]);
  expect(await summary({ by: "crew", limit: 1 })).toMatchObject({
    more: true,
    groups: [{ value: { title: "Red", model: "crew" } }],
  });
});

it("cuts periods on the site's clocks, and keeps the latest", async () => {
  expect(await counts({ by: "at", period: "month" })).toEqual([
    ["2026-01-01", 1],
    ["2026-02-01", 1],
    [null, 2],
  ]);
  expect(await counts({ by: "day", period: "week", filter: "state = 'a'" })).toEqual([["2026-01-26", 2]]);
  expect(await counts({ by: "day", period: "day", filter: "day != null", limit: 2 })).toEqual([
    ["2026-02-01", 1],
    ["9999-12-31", 1],
  ]);
});

it("gives each group the filter that finds exactly its records", async () => {
  const requests: SummaryRequest[] = [
    ...[
      "constructor",
      "state",
      "flags",
      "urgent",
      "hands",
      "crew",
      "helpers",
      "crew_name",
      "_model",
      "_created_by",
    ].map((by) => ({ by })),
    ...(["day", "week", "month", "quarter", "year"] as const).flatMap((period) =>
      ["day", "at"].map((by) => ({ by, period })),
    ),
  ];
  for (const request of requests) {
    for (const { filter, count } of (await summary(request)).groups) {
      expect([filter, (await list("job", { filter })).items.length]).toEqual([filter, count]);
    }
  }
});

it("takes one query for the groups, and one for their titles", async () => {
  const queries = await queriesDuring(() => summary({ by: "crew", totals: ["sum:price"] }));
  expect(queries.filter((query) => query.includes("fieldhouse_data"))).toHaveLength(2);
});

it("tells every fault of a request at once", async () => {
  expect(
    await outcome(
      summary({
        filter: "stat = 1",
        by: "price",
        totals: ["sum:state", "constructor:price", "max:nope"],
        limit: 0,
      }),
    ),
  ).toMatch(
    /^400 filter: \w+, by: not_grouped, totals: bad_total, totals: bad_total, totals: unknown_field, limit: bad_limit$/,
  );
  expect(await outcome(summary({ by: "day" }))).toBe("400 period: period_wanted");
  expect(await outcome(summary({ by: "state", period: "day" }))).toBe("400 period: period_unwanted");
});

it("sums the past as it was", async () => {
  await define({ key: "till", fields: [{ key: "cash", type: "integer" }] });
  const { id } = await create("till", { cash: 1 });
  await new Promise((resolve) => setTimeout(resolve, 5));
  const asOf = new Date().toISOString();
  await new Promise((resolve) => setTimeout(resolve, 5));
  await update("till", id, { cash: 2 });
  expect((await summarize(admin, "till", { asOf, totals: ["sum:cash"] })).groups[0].totals).toEqual({
    "sum:cash": 1,
  });
});

it("counts only what the user may read, and names nothing else", async () => {
  await defineShops();
  const { mine, customer } = await twoShops();
  const { actor } = await userWith([reads("sale", { where: OWN_SHOP, hide: ["cost"] })], { shop: mine });
  expect((await summarize(actor, "sale", { by: "customer", totals: ["sum:amount"] })).groups).toMatchObject([
    { value: { id: customer, title: null }, count: 1, totals: { "sum:amount": 10 } },
  ]);
  expect(await outcome(summarize(actor, "sale", { by: "cost", totals: ["max:margin"] }))).toBe(
    "400 by: unknown_field, totals: unknown_field",
  );
  expect(await outcome(summarize(actor, "customer"))).toMatch(/^40[34]/);
});

it("groups an adopted table", async () => {
  await adoptNew(
    "old",
    `CREATE TABLE land (code text PRIMARY KEY, name text);
     CREATE TABLE town (id int PRIMARY KEY, land text REFERENCES land, people real);
     INSERT INTO land VALUES ('pl', 'Poland'); INSERT INTO town VALUES (1, 'pl', 0.1), (2, 'pl', 0.2)`,
  );
  expect((await summarize(admin, "town", { by: "land", totals: ["sum:people"] })).groups).toEqual([
    {
      value: { id: "pl", model: "land", title: "Poland" },
      filter: 'land = "pl"',
      count: 2,
      totals: { "sum:people": "0.3" },
    },
  ]);
});

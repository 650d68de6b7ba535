import { setTimeout } from "node:timers/promises";
import pg from "pg";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { computed, reads, text, to, userWith } from "../../testing/grants";
import { heavierThan } from "../../testing/plans";
import {
  admin,
  column,
  create,
  createMany,
  define,
  defineFields,
  list,
  queriesDuring,
  update,
  useSite,
} from "../../testing/site";
import { importInto } from "../../testing/transfer";
import { database } from "../db/client";
import { connect } from "../db/connect";
import { limits } from "../limits";
import { listChoices } from "../records/forms/choices";
import { matchOrCreate } from "../records/operations/match";
import { listRecords, type ListRequest } from "../records/read";
import { settings } from "../settings";
import { currentCatalog } from "../store/definitions";
import { planIndexes } from "./plan";
import { forgetSurvey } from "./survey";
import { keepIndexes } from "./upkeep";
import { watchIndexes } from "./watch";

useSite();

const [CLIENTS, SALES] = [6_000, 12_000];
const STATES = ["new", "paid", "sent"];
const WORDS = "urgent deliver monday pallet invoice refund fragile".split(" ");

const plan = async () => planIndexes(database(), await currentCatalog(database()));
const waitingJobs = () => database().job.count({ where: { kind: "indexes", state: "queued" } });

/** What a running server does within moments. */
async function settle() {
  await watchIndexes();
  await keepIndexes({ report: async () => {} });
  await database().job.updateMany({ data: { state: "done" } });
}

/** The most rows that any one scan of a model's table goes through, in the plans of the queries that some work sends. */
async function rowsScanned(work: () => Promise<unknown>, pattern = /WITH page/) {
  const spy = vi.spyOn(pg.Client.prototype, "query");
  await work();
  const sent = spy.mock.calls.map(([query]: any[]) => query).filter(({ text }) => pattern.test(text));
  spy.mockRestore();
  const scanned = (node: any): number =>
    Math.max(
      node["Relation Name"]
        ? (node["Actual Rows"] + (node["Rows Removed by Filter"] ?? 0)) * node["Actual Loops"]
        : 0,
      ...(node.Plans ?? []).map(scanned),
    );
  expect(sent).toHaveLength(1);
  const [{ text, values }] = sent;
  const [row] = await database().$queryRawUnsafe<any[]>(`EXPLAIN (ANALYZE, FORMAT JSON) ${text}`, ...values);
  return scanned(row["QUERY PLAN"][0].Plan);
}

/** Reads once with no index and once with, and holds that the records are the same. */
async function scannedOnceIndexed(read: () => Promise<{ items: unknown[] }>) {
  const { items } = await read();
  expect(items.length).toBeGreaterThan(0);
  await settle();
  expect((await read()).items).toEqual(items);
  return rowsScanned(read);
}

/** A build waits for every older snapshot, and so is under way until this connection ends. */
async function holdBuildsBack() {
  const reader = await connect(settings().databaseUrl!);
  await reader.query("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
  return reader;
}

async function untilBuilding() {
  const isWaiting =
    "SELECT FROM pg_stat_progress_create_index WHERE datname = current_database() AND phase LIKE '%old snapshots'";
  while ((await database().$executeRawUnsafe(isWaiting)) === 0) await setTimeout(20);
}

beforeAll(async () => {
  Object.assign(limits, { hugeModel: 10_000 });
  await define(
    {
      key: "client",
      title: "name",
      fields: [text("name"), text("code", { unique: true }), computed("spent", "sum(sales, amount)")],
    },
    {
      key: "sale",
      fields: [
        to("client", { reverse: "sales" }),
        { key: "state", type: "choice", options: STATES.map((key) => ({ key })) },
        { key: "day", type: "date" },
        { key: "amount", type: "decimal", scale: 2 },
        text("note"),
        computed("net", "amount * 0.8"),
        computed("client_code", "client.code"),
        computed("age", "today() - day"),
      ],
    },
  );
  const clients = await createMany(
    "client",
    Array.from({ length: CLIENTS }, (_, n) => ({
      name: `Client ${(n * 7919) % CLIENTS}`,
      code: n % 500 ? `c${n}` : null,
    })),
  );
  await createMany(
    "sale",
    Array.from({ length: SALES }, (_, n) => ({
      client: n % 700 ? clients[(n * 31) % CLIENTS] : null,
      state: STATES[n % 3],
      day: new Date(Date.UTC(2020, 0, 1 + ((n * 17) % 1500))).toISOString().slice(0, 10),
      amount: n % 900 ? (((n * 613) % 99_991) / 100).toFixed(2) : null,
      note: n % 1000 === 7 ? "Zeppelin" : `${WORDS[n % 7]} ${n}`,
    })),
  );
  // The statistics would say the same within seconds.
  await database().$executeRaw`ANALYZE`;
}, 120_000);

it("queues one job for the search of a model that has grown large, before anybody asks", async () => {
  await watchIndexes();
  await watchIndexes();
  expect(await waitingJobs()).toBe(1);
  expect((await plan()).toBuild.map(({ model, need }) => `${model.key} ${need?.purpose}`).sort()).toEqual([
    "client lookup",
    "client search",
    "sale search",
  ]);
  await settle();
  expect(await column("sale", "client", { search: '"client 5999"' })).toMatchObject(
    Array(2).fill({ title: "Client 5999" }),
  );
  expect(await rowsScanned(() => list("sale", { search: '"client 5999"' }))).toBeLessThan(100);
  expect(await rowsScanned(() => list("sale", { search: "zeppelin" }))).toBeLessThan(100);
});

it("finds through a large model's reference only what the reader may see", async () => {
  const found = async (...grants: Parameters<typeof userWith>[0]) =>
    (await listRecords((await userWith(grants)).actor, "sale", { search: '"client 5999"' })).items.length;
  expect(await found(reads("sale"), reads("client"))).toBe(2);
  expect(await found(reads("sale"))).toBe(0);
  expect(await found(reads("sale"), reads("client", { where: "name != 'Client 5999'" }))).toBe(0);
  expect(await found(reads("sale"), reads("client", { hide: ["name"] }))).toBe(0);
  expect(await found(reads("sale", { hide: ["client"] }), reads("client"))).toBe(0);
});

it("gives the planner enough texts to tell a rare word from a common one", async () => {
  const samples = await database().$queryRaw`
    SELECT cardinality(histogram_bounds::text::text[]) AS texts
    FROM pg_stats JOIN pg_indexes ON indexname = pg_stats.tablename WHERE indexdef LIKE '%gin_trgm_ops%'`;
  expect(samples).toEqual(Array(3).fill({ texts: 1001 }));
});

describe("after its first use, a page goes through few rows", () => {
  it.each<[string, ListRequest]>([
    ["sale", { sort: "amount" }],
    ["sale", { sort: "-net" }],
    ["sale", { sort: "note" }],
    ["sale", { sort: "-state,amount" }],
    ["sale", { sort: "client" }],
    ["sale", { sort: "-client_code" }],
    ["sale", { filter: "state = 'paid' and day >= '2021-03-01' and day < '2021-04-01'" }],
    ["sale", { filter: "note = 'Zeppelin' or net < 1" }],
    ["client", { sort: "-spent" }],
  ])("%s %o", async (model, request) => {
    expect(await scannedOnceIndexed(() => list(model, request))).toBeLessThan(300);
    const { next, last } = await list(model, request);
    for (const cursor of [next, last].flatMap((given) => given ?? [])) {
      expect(await rowsScanned(() => list(model, { ...request, cursor }))).toBeLessThan(300);
    }
  });

  it("of a reference's choices", async () => {
    expect(await scannedOnceIndexed(() => listChoices(admin, "sale", "client", { values: {} }))).toBeLessThan(
      300,
    );
  });

  it("for a role with a row condition", async () => {
    const { actor } = await userWith([reads("sale", { where: "state != 'new'" }), reads("client")]);
    for (const sort of ["amount", "client"]) {
      expect(await rowsScanned(() => listRecords(actor, "sale", { sort }))).toBeLessThan(300);
    }
  });
});

it("indexes a range among the ids too, for a list that is in their order", async () => {
  const filter = "state = 'sent' and amount >= 100";
  const newlyIndexed = async (sort: string) => {
    await list("sale", { filter, sort });
    await watchIndexes();
    const { toBuild } = await plan();
    await settle();
    const built = await database().$queryRaw<any[]>`
      SELECT indexdef FROM pg_indexes WHERE indexname = ANY (${toBuild.map(({ index }) => index.name)}::text[])`;
    return built.map(({ indexdef }) => indexdef.match(/numeric|\bid\b/g));
  };
  expect(await newlyIndexed("amount")).toEqual([["numeric", "id"]]);
  expect(await newlyIndexed("-_id")).toEqual([["id", "numeric"]]);
});

it("searches a reference's choices through the list's index, when the title is a searched field", async () => {
  await define({ key: "client", list: { search: ["name"] } });
  await settle();
  await listChoices(admin, "sale", "client", { values: {}, search: "4321" });
  await watchIndexes();
  expect((await plan()).toBuild).toEqual([]);
});

describe("a search through a reference and a lookup", () => {
  const ids = async (request: ListRequest, actor = admin) =>
    (await listRecords(actor, "sale", { limit: 200, ...request })).items.map(({ id }) => id);
  const inAnyField = (term: string) =>
    `(${["note", "client.name", "client.code"].map((text) => `contains(lower(${text}), '${term}')`).join(" or ")})`;

  beforeAll(async () => {
    await define({ key: "sale", list: { search: ["note", "client", "client_code"] } });
    await settle();
    return async () => {
      await define({ key: "sale", list: { search: [] } });
      await settle();
    };
  });

  it("has its indexes before anybody asks, and shares the one that the title has", async () => {
    const searches = (await plan()).indexes.filter(({ need }) => /search|lookup/.test(need?.purpose ?? ""));
    expect(
      searches.map(({ model, need, built }) => [model.key, need?.purpose, built?.isValid]).sort(),
    ).toEqual([
      ["client", "lookup", true],
      ["client", "search", true],
      ["sale", "search", true],
    ]);
  });

  it.each(["zeppelin", "c4321", "4321", "client 4321", "urgent 432"])(
    "goes through few rows for %s",
    async (search) => {
      const found = await ids({ search });
      expect(found.length).toBeGreaterThan(0);
      expect(found).toEqual(await ids({ filter: search.split(" ").map(inAnyField).join(" and ") }));
      expect(await rowsScanned(() => list("sale", { search }))).toBeLessThan(300);
    },
  );

  it("finds all records when too many are looked up to name them, and none when none is", async () => {
    const { count } = await list("sale", { search: "client", count: "exact" });
    expect(count?.value).toBe(SALES - Math.ceil(SALES / 700));
    expect(await ids({ search: "nowhere" })).toEqual([]);
  });

  it("does not look in records that a role may not read", async () => {
    const { actor } = await userWith([reads("sale"), reads("client", { where: "code != 'c4321'" })]);
    expect(await ids({ search: "c4321" }, actor)).toEqual([]);
    expect(await ids({ search: "c4322" }, actor)).toHaveLength(SALES / CLIENTS);
  });
});

it("finds the same by indexes as by reading everything, whatever is looked up and however far", async () => {
  await define(
    {
      key: "zone",
      title: 'name & " zone"',
      fields: [
        text("name"),
        { key: "since", type: "date" },
        {
          key: "climate",
          type: "choice",
          options: [
            { key: "a", label: "Arid" },
            { key: "b", label: "Boreal" },
          ],
        },
      ],
    },
    { key: "client", fields: [to("zone")] },
    {
      key: "sale",
      fields: [
        computed("zone", "client.zone"),
        computed("since", "client.zone.since"),
        computed("climate", "client.zone.climate"),
      ],
      list: { search: ["note", "zone", "since", "climate"] },
    },
  );
  const zones = await createMany("zone", [
    { name: "Łódź", since: "1999-12-31", climate: "a" },
    { name: "100% hill", climate: "b" },
    {},
  ]);
  const { items: clients } = await list("client", { filter: "spent > 0", limit: zones.length });
  for (const [index, { id }] of clients.entries()) await update("client", id, { zone: zones[index] });
  const found = async () => {
    const results = [];
    for (const search of [
      "lodz",
      "zone",
      "0%",
      "1999-12",
      "boreal",
      '"hill zone"',
      "arid zone",
      "arid hill",
    ]) {
      results.push((await list("sale", { search })).items.map(({ id }) => id));
    }
    return results;
  };

  forgetSurvey();
  const byReading = await found();
  expect(byReading.map(({ length }) => length > 0)).toEqual([...Array(7).fill(true), false]);
  await settle();
  expect(await found()).toEqual(byReading);
  expect(await rowsScanned(() => list("sale", { search: "boreal" }))).toBeLessThan(300);
  await define({ key: "sale", list: { search: [] } });
  await settle();
});

it.each([
  ["a save", () => matchOrCreate(admin, "client", ["code"], { values: { code: "c7" } })],
  ["an import", () => importInto("client", "code\nc7\nc8\n", { match: ["code"] })],
])("finds what %s matches through the unique field's index", async (_, work) => {
  expect(await rowsScanned(work, /array_agg.*md5/s)).toBeLessThan(10);
});

it("counts fewer records exactly when a huge model is filtered", async () => {
  const count = async (request: ListRequest) => (await list("sale", { count: "fast", ...request })).count;
  expect(await count({ search: "zeppelin" })).toEqual({ value: 12, exact: true });
  expect(await count({ filter: "state = 'paid'" })).toMatchObject({ exact: false });
  expect(await count({ filter: "state = 'paid'", count: "exact" })).toEqual({
    value: SALES / 3,
    exact: true,
  });
});

it("takes the size of a whole large model from the survey, and asks the planner only about a part", async () => {
  const asksPlanner = async (request: ListRequest) =>
    (await queriesDuring(() => list("sale", { count: "fast", ...request }))).some((text) =>
      text.startsWith("EXPLAIN"),
    );
  expect([await asksPlanner({}), await asksPlanner({ filter: "state = 'paid'" })]).toEqual([false, true]);
  const { count } = await list("sale", { count: "fast" });
  expect(count).toEqual({ value: expect.closeTo(SALES, -3), exact: false });
  expect(await heavierThan(limits.exactFilteredCount + 1, () => list("sale", { count: "fast" }))).toEqual([]);
});

it("lets the longest values be saved, and keeps an indexed total right", async () => {
  const note = Array.from({ length: limits.lineLength / 2 }, (_, n) =>
    String.fromCodePoint(0x20000 + ((n * 7919) % 40_000)),
  ).join("");
  const client = await create("client", { name: note });
  const sale = await create("sale", { note, client: client.id, amount: "1" });
  await update("sale", sale.id, { amount: "999999" });
  expect((await list("client", { sort: "-spent", limit: 1 })).items).toMatchObject([
    { id: client.id, values: { spent: "999999.00" } },
  ]);
});

it("plans nothing for what depends on the clock", async () => {
  await settle();
  await list("sale", { sort: "age" });
  await watchIndexes();
  expect((await plan()).toBuild).toEqual([]);
});

it("follows a changed formula, and drops the index of the old one", async () => {
  await defineFields("sale", { key: "net", formula: "amount * 0.7" });
  expect(await waitingJobs()).toBe(1);
  const { toBuild, toDrop } = await plan();
  // One is for its sort, and one for its range among the ids.
  expect([toBuild.length, toDrop.length]).toEqual([2, 2]);
  await settle();
  expect(await rowsScanned(() => list("sale", { sort: "net" }))).toBeLessThan(300);
});

it("leaves a new reference's index to the job, and never waits for a build", async () => {
  await defineFields("sale", { ...to("client"), key: "payer", reverse: "paid" });
  expect((await plan()).toBuild.map(({ index }) => index.name)).toEqual([
    expect.stringContaining("_reference_"),
  ]);

  const reader = await holdBuildsBack();
  const building = settle();
  await untilBuilding();
  await defineFields("sale", { key: "serial", type: "integer", unique: true });
  await reader.end();
  await building;
  expect(await plan()).toMatchObject({ toBuild: [], toDrop: [] });
});

it("gives up a build when the server stops, and makes it anew afterwards", async () => {
  await list("client", { sort: "-code,spent" });
  await watchIndexes();
  const [reader, stopping] = [await holdBuildsBack(), new AbortController()];
  const building = keepIndexes({ report: async () => stopping.signal.throwIfAborted() }, stopping.signal);
  await untilBuilding();
  stopping.abort();
  await expect(building).rejects.toThrow("aborted");
  await reader.end();
  expect((await plan()).toBuild.map(({ built }) => built?.isValid)).toEqual([false]);
  await settle();
  expect((await plan()).toBuild).toEqual([]);
});

it("keeps to the cap with the indexes in use first, and drops those that nobody has used for a month", async () => {
  const built = async () =>
    (await plan()).indexes.filter(({ model, need, built }) => model.key === "sale" && need && built?.isValid)
      .length;
  const before = await built();
  Object.assign(limits, { automaticIndexes: before });
  await list("sale", { sort: "day" });
  await settle();
  const left = (await plan()).indexes.filter(({ obstacle }) => obstacle);
  expect(left.map(({ obstacle, built, need }) => [obstacle, built, need?.purpose])).toEqual([
    ["capped", undefined, "sort"],
  ]);

  await database().$executeRaw`UPDATE fieldhouse.index_need SET last_used_at = now() - interval '31 days'`;
  await settle();
  expect([before > 5, await built()]).toEqual([true, 1]);
});

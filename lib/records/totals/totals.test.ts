import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import {
  admin,
  change,
  column,
  create,
  createMany,
  define,
  defineFields,
  list,
  read,
  remove,
  update,
  useSite,
  jobsOf,
} from "../../../testing/site";
import { database } from "../../db/client";
import { sql } from "../../db/sql";
import { totalsOf } from "../../formula/dependencies";
import { Refusal } from "../../problems";
import { asText } from "../../query/projection";
import { Select } from "../../query/select";
import { getCatalog } from "../../schema/apply";
import { startWorker } from "../../server/worker";
import { store } from "../../store";
import { duplicateRecord } from "../operations/duplicate";

useSite();

const reference = (key: string, reverse: string, onDelete: string, to = key) => ({
  key,
  type: "reference",
  to,
  reverse,
  onDelete,
});
const computed = (formulas: Record<string, string>) =>
  Object.entries(formulas).map(([key, formula]) => ({ key, type: "computed", formula }));

beforeAll(() =>
  define(
    {
      key: "kind",
      fields: [
        { key: "counts", type: "boolean" },
        { key: "weight", type: "integer" },
        ...computed({ used: "count(lines)" }),
      ],
    },
    {
      key: "client",
      fields: [
        { key: "friends", type: "references", to: "client", symmetrical: true },
        ...computed({
          spent: "sum(bills, total)",
          lines: "count(bills.lines)",
          kinds: "count(bills.lines.kind)",
          circle: "sum(friends, spent)",
        }),
      ],
    },
    {
      key: "bill",
      fields: [
        reference("client", "bills", "clear"),
        { key: "rate", type: "integer" },
        { key: "tags", type: "references", to: "kind", reverse: "tagged" },
        ...computed({
          total: "sum(lines, worth)",
          counted: "sum(lines[kind.counts], amount * $record.rate)",
          newest: "latest(lines, _id, kind)",
          newest_weight: "newest.weight + count(lines[_model = 'gift'])",
          heaviest: "max(tags, weight)",
          siblings: "count(client.bills)",
          notes: "join(lines, note, '+')",
        }),
      ],
    },
    {
      key: "line",
      fields: [
        reference("bill", "lines", "cascade"),
        reference("kind", "lines", "clear"),
        { key: "amount", type: "integer" },
        ...computed({ worth: "amount * coalesce(kind.weight, 1)" }),
      ],
    },
    { key: "gift", extends: "line", fields: [{ key: "note", type: "text", default: "x" }] },
  ),
);

/** Each record whose stored total is missing, or differs from its formula worked out from scratch. */
async function staleTotals() {
  const catalog = await getCatalog(admin);
  const context = { db: database(), catalog, actor: admin, unsaved: { patches: [], removals: [] } };
  const stale: unknown[] = [];
  for (const { model, field, body } of totalsOf(catalog)) {
    const select = new Select(context, model);
    const live = select.value(asText(body));
    const { isKnown, value } = store.total(
      catalog.definitions.totals![field.id].slot,
      "text",
      select.source.alias,
    );
    const rows = await database().$queryRaw<unknown[]>`
      SELECT ${field.key} AS field, ${value} AS stored, ${live} AS live FROM ${select.from} WHERE NOT ${isKnown} OR ${sql`${value} IS DISTINCT FROM ${live}`}`;
    stale.push(...rows);
  }
  return stale;
}

const idsOf = async (model: string) =>
  (await list(model, { limit: 500, fields: [] })).items.map(({ id }) => id);

it("stores every total that no clock or whole model goes into", async () => {
  await defineFields(
    "kind",
    ...computed({ all: "count(@line)", recent: "count(lines[_created_at > now()])" }),
  );
  expect(
    totalsOf(await getCatalog(admin))
      .map(({ field }) => field.key)
      .sort(),
  ).toEqual([
    "circle",
    "counted",
    "heaviest",
    "kinds",
    "lines",
    "newest",
    "newest_weight",
    "notes",
    "siblings",
    "spent",
    "total",
    "used",
  ]);
});

it("equals the live formula after random writes of every kind", async () => {
  type Pick = (model: string, nth?: number) => string | null;
  const writes: ((pick: Pick, n: number) => Promise<unknown>)[] = [
    (_, n) => create("kind", { counts: n % 2 === 0, weight: n }),
    (pick) => create("client", { friends: [pick("client") ?? []].flat() }),
    (pick, n) => create("bill", { client: pick("client"), rate: n, tags: [pick("kind") ?? []].flat() }),
    (pick, n) => create(n % 3 ? "line" : "gift", { bill: pick("bill"), kind: pick("kind"), amount: n }),
    (pick, n) =>
      change("bill", {
        values: { client: pick("client") },
        children: { lines: { create: [{ values: { amount: n, kind: pick("kind") } }, { values: {} }] } },
      }),
    (pick, n) => update("kind", pick("kind")!, n % 2 ? { weight: n } : { counts: n % 4 === 0 }),
    (pick, n) =>
      update(
        "line",
        pick("line")!,
        [{ amount: n }, { bill: pick("bill") }, { kind: pick("kind") }, { bill: null }][n % 4],
      ),
    (pick, n) =>
      update(
        "bill",
        pick("bill")!,
        [{ rate: n }, { client: pick("client") }, { tags: { add: [pick("kind")] } }, { tags: [] }][n % 4],
      ),
    (pick, n) => update("kind", pick("kind")!, { tagged: { [n % 2 ? "add" : "remove"]: [pick("bill")] } }),
    (pick, n) =>
      update("client", pick("client")!, { friends: { [n % 3 ? "add" : "remove"]: [pick("client", 1)] } }),
    (pick, n) => change("line", { id: pick("line")!, model: n % 2 ? "gift" : "line" }),
    (pick) => duplicateRecord(admin, "bill", pick("bill")!),
    (pick, n) =>
      remove(["line", "bill", "client", "kind"][n % 4], pick(["line", "bill", "client", "kind"][n % 4])!),
  ];
  let done = 0;
  for (const [write, n, dice] of fc.sample(fc.tuple(fc.constantFrom(...writes), fc.nat(11), fc.nat()), 250)) {
    const ids: Record<string, string[]> = {};
    for (const model of ["kind", "client", "bill", "line"]) ids[model] = await idsOf(model);
    const pick: Pick = (model, nth = 0) =>
      ids[model][(dice + nth) % ids[model].length] ??
      (write === writes[11] || write === writes[12] ? "0" : null);
    // A write may pick from a model that has no records yet.
    done += await write(pick, n).then(
      () => 1,
      (error) => (error instanceof Refusal ? 0 : Promise.reject(error)),
    );
    expect(await staleTotals(), String(write)).toEqual([]);
  }
  expect(done).toBeGreaterThan(200);
});

it("is right two hops up after 24 writers add, move and delete at once, and fails none of them", async () => {
  const clients = await createMany("client", [{}, {}]);
  const bills = await createMany(
    "bill",
    [0, 0, 1, 1].map((index) => ({ client: clients[index], rate: 1 })),
  );
  const kind = (await create("kind", { counts: true, weight: 1 })).id;
  await Promise.all(
    Array.from({ length: 24 }, async (_, writer) => {
      const add = (step: number) =>
        create("line", { bill: bills[(writer + step) % 4], amount: 1, kind: writer % 4 ? null : kind });
      const [moved, removed] = [await add(0), await add(1), await add(2)];
      await update("line", moved.id, { bill: bills[(writer * 3 + 1) % 4], amount: 10 });
      if (writer % 8 === 0) await update("bill", bills[writer / 8], { client: clients[1] });
      if (writer % 8 === 4) await update("kind", kind, { counts: writer === 12 });
      await remove("line", removed.id);
    }),
  );
  expect(await staleTotals()).toEqual([]);
  expect((await read("client", clients[1])).spent).toBe(24 * 11);
}, 180_000);

describe("a new formula on records that exist", () => {
  it("is right at once, and is then stored by a job", async () => {
    await createMany(
      "client",
      Array.from({ length: 1200 }, () => ({})),
    );
    await defineFields("client", ...computed({ bill_count: "count(bills) + 1" }));
    const before = await column("client", "bill_count", { sort: "-bill_count" });
    expect(before[0]).toBeGreaterThan(1);
    expect((await staleTotals()).length).toBeGreaterThan(1200);
    expect(await jobsOf("backfill")).toMatchObject([{ kind: "backfill", state: "queued", progress: 0 }]);

    const stop = await startWorker();
    await expect
      .poll(() => jobsOf("backfill"), { timeout: 30_000 })
      .toMatchObject([{ state: "done", progress: 1 }]);
    await stop();
    expect(await staleTotals()).toEqual([]);
    expect(await column("client", "bill_count", { sort: "-bill_count" })).toEqual(before);
  });

  it("never shows the old value when a formula that it builds on changes", async () => {
    const spent = () => column("client", "spent", { sort: "-spent", limit: 1 });
    const [before] = await spent();
    await defineFields("line", { key: "worth", formula: "2 * amount * coalesce(kind.weight, 1)" });
    expect(await spent()).toEqual([2 * before]);
  });

  it("needs no job for a rename", async () => {
    const jobs = await jobsOf("backfill");
    await defineFields("line", { key: "quantity", renamedFrom: "amount" });
    expect(await jobsOf("backfill")).toEqual(jobs);
  });
});

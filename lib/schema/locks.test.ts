import { beforeAll, expect, test, vi } from "vitest";
import { elsewhere } from "../../testing/elsewhere";
import { importHeldOpen, manyRows } from "../../testing/held-open";
import { admin, column, create, define, list, useSite } from "../../testing/site";
import { listJobs } from "../jobs/queue";
import { limits } from "../limits";
import { applyBlueprint, getCatalog } from "./apply";
import { affectedModels } from "./locks";
import { planChange } from "./plan";

useSite();

const text = (key: string) => ({ key, type: "text" });
const owner = { key: "owner", type: "reference", to: "user" };
const apply = (models: object[], options = {}) => applyBlueprint(admin, { format: 1, models }, options);
const orders = manyRows("code", (index) => String(index));

beforeAll(() =>
  define(
    { key: "customer", fields: [text("name")] },
    { key: "order", fields: [text("code"), { key: "customer", type: "reference", to: "customer" }, owner] },
    { key: "rate", fields: [text("name")] },
    { key: "report", fields: [{ key: "rates", type: "computed", formula: "count(@rate)" }] },
    { key: "note", fields: [text("name"), owner] },
  ),
);

test.each([
  [{ key: "customer", fields: [{ key: "name", required: true }] }, "customer order user"],
  [{ key: "rate", fields: [text("more")] }, "rate report"],
  [{ key: "note", fields: [{ key: "rate", type: "reference", to: "rate" }] }, "note rate report user"],
  [{ key: "user", fields: [text("motto")] }, "customer note order user"],
  [{ key: "order", help: "Ours", fields: [{ key: "code", label: "No." }], list: { columns: ["code"] } }, ""],
  [{ key: "island", fields: [text("name")] }, "island"],
])("a change keeps out only the saves that it could affect: %j", async (model, expected) => {
  const before = await getCatalog(admin);
  const { after, problems } = planChange(before, { format: 1, models: [model] }, "en");
  expect(problems).toEqual([]);
  expect([...new Set(affectedModels(before, after).map(({ key }) => key))].sort().join(" ")).toBe(expected);
});

test("during an import, dry runs and changes of other models are done", async () => {
  const finish = await importHeldOpen("order", orders);
  const relabel = [{ key: "order", label: "Purchase" }];
  const dryRuns = Array.from({ length: limits.connections }, () => apply(relabel, { dryRun: true }));
  for (const { steps } of await Promise.all(dryRuns)) expect(steps).toHaveLength(1);
  await apply([{ key: "order", fields: [{ key: "code", type: "integer" }] }], { dryRun: true });

  const rate = { key: "rate", type: "reference", to: "rate" };
  expect((await apply([{ key: "note", fields: [rate] }])).change).not.toBeNull();
  expect(await finish()).toMatchObject({ created: 1_100 });
});

test("a change waits for an import with nobody queued behind it, says so, and converts its rows too", async () => {
  await define({ key: "sale", fields: [text("code")] });
  await create("sale", { code: "007" });
  const finish = await importHeldOpen("sale", orders);
  const onWait = vi.fn();
  const changing = apply([{ key: "sale", fields: [{ key: "code", type: "integer" }] }], { onWait });
  await expect
    .poll(() => onWait.mock.calls[0], { timeout: 30_000 })
    .toMatchObject(["import", { key: "sale" }]);
  expect((await listJobs(admin))[0]).toMatchObject({
    kind: "change",
    waitingFor: { kind: "import", model: "sale" },
  });

  await create("sale", { code: "5000" });
  const queued = `SELECT FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE NOT granted AND datname = current_database()`;
  expect(await elsewhere(queued)).toEqual([]);

  await finish();
  expect((await changing).change).not.toBeNull();
  expect(await column("sale", "code", { sort: "-code", limit: 3 })).toEqual([5000, 1099, 1098]);
  expect((await list("sale", { filter: "code = 7" })).items).toHaveLength(2);
});

test("a waiting change that others overtake stays one job, which does not fail", async () => {
  await define({ key: "parcel", fields: [text("code")] });
  const finish = await importHeldOpen("parcel", orders);
  const earlier = (await listJobs(admin)).map(({ id }) => id);
  const waits = [vi.fn(), vi.fn()];
  const changing = ["weight", "height"].map((key, index) =>
    apply([{ key: "parcel", fields: [text(key)] }], { onWait: waits[index] }),
  );
  await expect.poll(() => waits.every(({ mock }) => mock.calls.length > 0), { timeout: 30_000 }).toBe(true);
  await define({ key: "overtaker", fields: [text("name")] });

  await finish();
  await Promise.all(changing);
  const jobs = (await listJobs(admin)).filter(({ id, kind }) => kind === "change" && !earlier.includes(id));
  expect(jobs.map(({ state }) => state)).toEqual(["done", "done"]);
  const { fields } = (await getCatalog(admin)).models.find(({ key }) => key === "parcel")!;
  expect(fields.map(({ key }) => key).sort()).toEqual(["code", "height", "weight"]);
});

test("no save waits for an import into a new model, and a change follows it", async () => {
  const finish = await importHeldOpen("fresh", orders, { isNew: true });
  await create("order", { code: "1" });
  await create("note", { name: "meanwhile" });
  const changing = apply([{ key: "later", fields: [text("name")] }]);
  await finish();
  await changing;
  expect((await getCatalog(admin)).models.map(({ key }) => key)).toEqual(
    expect.arrayContaining(["fresh", "later"]),
  );
});

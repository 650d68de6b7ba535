import { beforeAll, beforeEach, describe, expect, it } from "vitest";
import { query } from "../../../testing/archives";
import { add, computed, text, to } from "../../../testing/grants";
import {
  admin,
  change,
  createMany,
  define,
  english,
  read,
  refused,
  remove,
  restore,
  revert,
  update,
  useSite,
} from "../../../testing/site";
import { importInto } from "../../../testing/transfer";
import { adoptNew } from "../../../testing/tables";
import type { FieldValues } from "../../events/change";
import { isStored } from "../../models/definitions";
import { changeInBulk, previewBulk } from "../bulk";
import { undoBulk } from "../bulk/undo";
import { writing } from "../context";
import { previewDelete } from "../operations/delete-preview";
import { save } from ".";
import { saveEach } from "./save-each";
import { subscribers } from "./subscribers";

useSite();

const plain = (values: FieldValues) =>
  Object.fromEntries([...values].flatMap(([{ key }, value]) => (value === null ? [] : [[key, value]])));

let delivered = 0;

beforeAll(async () => {
  await query("CREATE TABLE public.outbox (place serial, entry jsonb)");
  // It keeps what it gets in the writer's transaction, as an outbox does.
  subscribers.push({
    fieldsOnDelete: (catalog, model) => catalog.familyFields(model).filter(isStored),
    async receive({ db, operation }, { changes }) {
      delivered += changes.length;
      const entries = changes.map(({ action, model, id, version, old, new: now }) => ({
        ...{ what: `${action} ${model.isLink ? "link" : model.key}`, id, version },
        ...{ old: plain(old), new: plain(now), operation: operation.id, source: operation.source },
      }));
      await db.$executeRaw`
        INSERT INTO public.outbox (entry) SELECT jsonb_array_elements(${JSON.stringify(entries)}::jsonb)`;
    },
  });
  await define(
    { key: "tag", fields: [text("name", { unique: true })] },
    {
      key: "order",
      fields: [
        text("name"),
        { key: "tags", type: "references", to: "tag" },
        computed("total", "sum(lines, price)"),
      ],
      rules: [{ key: "capped", type: "check", formula: "total < 100" }],
    },
    {
      key: "line",
      fields: [to("order", { reverse: "lines", onDelete: "cascade" }), { key: "price", type: "integer" }],
    },
    { key: "memo", fields: [to("order", { onDelete: "clear" })] },
  );
});

/** The committed changes since the last call. */
const taken = () =>
  query(
    `WITH gone AS (DELETE FROM public.outbox RETURNING *) SELECT entry FROM gone ORDER BY entry -> 'what', place`,
  );

const oneOperation = (entries: any[]) => [
  ...new Set(entries.map(({ operation, source }) => `${source} ${operation}`)),
];

async function expectChanges(source: string, expected: object[]) {
  const entries = await taken();
  expect(entries).toMatchObject(expected);
  expect(oneOperation(entries)).toEqual([expect.stringMatching(`^${source} `)]);
}

let order: string;
let line: string;

beforeEach(async () => {
  order = await add("order", { name: "A" });
  line = await add("line", { order, price: 5 });
  await taken();
  delivered = 0;
});

describe("each change comes exactly once", () => {
  it("from a save, with the values that changed and no others", async () => {
    await update("line", line, { order, price: 7 });
    const [ofLine, ofOrder, ...rest] = await taken();
    expect(ofLine).toMatchObject({ what: "update line", id: line, version: 2, source: "direct" });
    expect([ofLine.old, ofLine.new, rest]).toEqual([{ price: 5 }, { price: 7 }, []]);
    expect([ofOrder.what, ofOrder.version, ofOrder.new]).toEqual(["update order", 3, {}]);

    await update("line", line, { price: 7 });
    expect(await taken()).toEqual([]);
  });

  it("from inline rows", async () => {
    const lines = { create: [{ values: { price: 1 } }], delete: [line] };
    await change("order", { id: order, values: { name: "B" }, children: { lines } });
    await expectChanges("direct", [
      { what: "create line", version: 1, new: { order, price: 1 } },
      { what: "delete line", id: line, old: { order, price: 5 } },
      { what: "update order", old: { name: "A" }, new: { name: "B" } },
    ]);
  });

  it("from links", async () => {
    const [red, blue] = await createMany("tag", [{ name: "red" }, { name: "blue" }]);
    await update("order", order, { tags: [red] });
    await taken();
    await update("order", order, { tags: [blue] });
    await expectChanges("direct", [
      { what: "create link" },
      { what: "delete link" },
      { what: "update order" },
    ]);
  });

  it("from a cascade, and from its restore", async () => {
    const memo = await add("memo", { order });
    await taken();
    await remove("order", order);
    await expectChanges("direct", [
      { what: "delete line", id: line },
      { what: "delete order", id: order, version: 2, old: { name: "A" } },
      { what: "update memo", id: memo, old: { order } },
    ]);
    const { version } = await restore("order", order);
    await expectChanges("direct", [
      { what: "restore line", id: line, new: { price: 5 } },
      { what: "restore order", id: order, version },
      { what: "update memo", id: memo, new: { order } },
    ]);
  });

  it("from a revert", async () => {
    await update("order", order, { name: "B" });
    await taken();
    await revert("order", order, 1);
    await expectChanges("revert", [
      { what: "delete line", id: line },
      { what: "update order", old: { name: "B" }, new: { name: "A" } },
    ]);
  });

  it("from a bulk edit of several batches, and from its undo", async () => {
    const ids = await createMany("order", Array(1100).fill({ name: "Many" }));
    await taken();
    const { undo } = await changeInBulk(admin, "order", {
      action: "update",
      filter: 'name = "Many"',
      values: { name: "All" },
    });
    const each = (old: string, name: string) => ids.map((id) => ({ id, old: { name: old }, new: { name } }));
    await expectChanges("bulk", each("Many", "All"));
    await undoBulk(admin, "order", undo!);
    await expectChanges("revert", each("All", "Many"));
  });

  it("from an import of several batches", async () => {
    const names = Array.from({ length: 1100 }, (_, index) => `tag ${index}`);
    await importInto("tag", ["name", ...names].join("\n"));
    await expectChanges(
      "import",
      names.map((name) => ({ what: "create tag", new: { name } })),
    );
  });

  it("from an adopted table", async () => {
    await adoptNew("yard", "CREATE TABLE crate (id serial PRIMARY KEY, size int)");
    const { id } = await change("crate", { values: { size: 1 } });
    const { version } = await update("crate", id, { size: 2 });
    await remove("crate", id);
    expect(await taken()).toMatchObject([
      { what: "create crate", id, new: { size: 1 } },
      { what: "delete crate", id, version, old: { size: 2 } },
      { what: "update crate", id, version, old: { size: 1 }, new: { size: 2 } },
    ]);
  });
});

describe("nothing comes", () => {
  it("from a refusal, even one that follows the subscribers", async () => {
    expect((await refused(update("line", line, { price: 500 }))).code).toBe("breaks_others");
    subscribers.push({ receive: () => Promise.reject(new Error("Too late")) });
    await expect(update("line", line, { price: 6 }).finally(() => subscribers.pop())).rejects.toThrow(
      "Too late",
    );
    expect([delivered, await taken()]).toEqual([2, []]);
  });

  it("from a dry run", async () => {
    await previewDelete(admin, "order", order, english);
    await previewBulk(admin, "line", { action: "update", ids: [line], values: { price: 6 } }, english);
    await importInto("tag", "name\ntried", { dryRun: true });
    expect([delivered, await taken()]).toEqual([5, []]);
  });

  it("from the first try of a deadlock", async () => {
    let tries = 0;
    await writing(admin, async (context) => {
      await save(context, context.catalog.model("order"), [{ id: order, values: { name: "B" } }]);
      if ((tries += 1) > 1) return;
      await context.db.$executeRaw`DO $$ BEGIN RAISE EXCEPTION USING ERRCODE = 'deadlock_detected'; END $$`;
    });
    expect([tries, delivered]).toEqual([2, 2]);
    await expectChanges("direct", [{ what: "update order", version: 3 }]);
  });

  it("from a batch that is rolled back and saved again without its bad row", async () => {
    const other = await add("order", {});
    await taken();
    const rows = [{ values: { order: other, price: 1 } }, { values: { order, price: 500 } }];
    await writing(admin, (context) => saveEach(context, context.catalog.model("line"), rows), {
      source: "import",
    });
    await expectChanges("import", [
      { what: "create line", new: { price: 1 } },
      { what: "update order", id: other, version: 2 },
    ]);
    expect((await read("order", order)).total).toBe(5);
  });
});

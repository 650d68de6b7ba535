import { describe, expect, test } from "vitest";
import {
  admin,
  change,
  column,
  create,
  createMany,
  define,
  defineFields,
  queriesDuring,
  read,
  refused,
  remove,
  restore,
  revert,
  update,
  useSite,
} from "../../../../testing/site";
import { importInto } from "../../../../testing/transfer";
import { applyBlueprint } from "../../../schema/apply";
import { changeInBulk } from "../../bulk";
import { undoBulk } from "../../bulk/undo";
import { duplicateRecord } from "../../operations/duplicate";
import { undoSave } from "../../operations/revert";
import { previewNumber } from "../../forms/next-number";

useSite();

let made = 0;

const NUMBER = {
  key: "number",
  type: "sequence",
  pad: 4,
  when: "status != 'draft'",
  prefixFormula: "'FV/' & year(issued_on) & '/'",
};

async function invoices(number: object | null = {}, ...more: object[]): Promise<string> {
  const key = `invoice_${(made += 1)}`;
  await define({
    key,
    drafts: true,
    fields: [
      {
        key: "status",
        type: "choice",
        options: ["draft", "issued", "paid"].map((key) => ({ key })),
        default: "draft",
      },
      { key: "issued_on", type: "date", defaultFormula: "date('2026-03-01')" },
      { key: "series", type: "text" },
      ...(number ? [{ ...NUMBER, ...number }] : []),
      ...more,
    ],
  });
  return key;
}

const numbers = (model: string) => column(model, "number", { sort: "_id", limit: 500 });
const issue = async (model: string, values = {}) =>
  (await create(model, { status: "issued", ...values })).values.number;
const bySeries = { when: null, pad: null, prefixFormula: "series" };

describe("a number that waits", () => {
  test("is given once, and each year counts by itself", async () => {
    const model = await invoices();
    const [deleted, { id }] = [await create(model), await create(model)];
    await remove(model, deleted.id);
    expect((await update(model, id, { status: "issued" })).values.number).toBe("FV/2026/0001");
    await undoSave(admin, model, id, 2);
    await update(model, id, { status: "issued", issued_on: "2027-01-01" });
    await revert(model, id, 1);
    await remove(model, id);
    await restore(model, id);
    expect(await read(model, id)).toMatchObject({ status: "draft", number: "FV/2026/0001" });
    expect(await issue(model, { issued_on: "2027-01-02" })).toBe("FV/2027/0001");
    const second = await create(model, { status: "paid" });
    await duplicateRecord(admin, model, second.id, {});
    const sorted = ["FV/2026/0001", "FV/2026/0002", "FV/2026/0003", "FV/2027/0001"];
    expect(await column(model, "number", { sort: "number" })).toEqual(sorted);
    expect(await column(model, "number", { filter: "number > 'FV/2026/0003'" })).toEqual(["FV/2027/0001"]);
  });

  test("has no gap after 20 saves at once, among refused ones and a dry run", async () => {
    const model = await invoices({}, { key: "code", type: "text", required: true, default: "x" });
    const ids = await createMany(model, Array(20).fill({}));
    await changeInBulk(admin, model, { action: "update", ids, values: { status: "issued" }, dryRun: true });
    await Promise.all(
      ids.flatMap((id) => [
        refused(create(model, { status: "issued", code: null })),
        update(model, id, { status: "issued" }),
      ]),
    );
    expect((await numbers(model)).sort()).toEqual(
      ids.map((_, n) => `FV/2026/${String(n + 1).padStart(4, "0")}`),
    );
  });

  test("comes with a bulk edit, and outlasts its undo", async () => {
    const model = await invoices();
    await createMany(model, [{}, { issued_on: "2027-05-05" }, {}]);
    const { undo } = await changeInBulk(admin, model, {
      action: "update",
      filter: "true",
      values: { status: "issued" },
    });
    await undoBulk(admin, model, String(undo));
    expect(await column(model, "status")).toEqual(["draft", "draft", "draft"]);
    expect(await numbers(model)).toEqual(["FV/2026/0001", "FV/2027/0001", "FV/2026/0002"]);
  });

  test("skips a draft until it is finished, and is seen by defaults", async () => {
    const model = await invoices(
      {},
      { key: "memo", type: "text", defaultFormula: "'Pay ' & number" },
      { key: "stamp", type: "text", updateFormula: "'At ' & number" },
    );
    const { id, values } = await change(model, { draft: true, values: { status: "issued" } });
    expect(values.number).toBeNull();
    const finished = await change(model, { id, draft: false, values: {} });
    expect(finished.values).toMatchObject({ number: "FV/2026/0001", stamp: "At FV/2026/0001" });
    expect((await create(model, { status: "issued" })).values.memo).toBe("Pay FV/2026/0002");
  });

  test("that a total alone makes due comes with the record's next save", async () => {
    await define(
      { key: "order", fields: [{ key: "number", type: "sequence", when: "any(items)" }] },
      {
        key: "item",
        fields: [{ key: "order", type: "reference", to: "order", reverse: "items", onDelete: "cascade" }],
      },
    );
    const { id } = await create("order");
    await create("item", { order: id });
    await change("order", { values: {}, children: { items: { create: [{ values: {} }] } } });
    expect(await numbers("order")).toEqual([null, "1"]);
    expect((await update("order", id, {})).values.number).toBe("2");
  });
});

describe("a prefix", () => {
  test("with an empty part is refused, unless the formula allows for it", async () => {
    const model = await invoices();
    expect(await refused(create(model, { status: "issued", issued_on: null }))).toMatchObject({
      problems: [
        {
          path: "number",
          code: "no_prefix",
          message: expect.stringContaining("made from Issued on, which must be filled in"),
        },
      ],
    });
    const optional = await invoices({
      prefixFormula: "'FV' & if(series = 'k', 'K') & coalesce(series, '') & '/'",
    });
    expect(await issue(optional)).toBe("FV/0001");
    const plain = await invoices(bySeries);
    for (const series of [null, "x".repeat(101)]) await refused(create(plain, { series }));
  });

  test("that is another plus digits never repeats its numbers", async () => {
    const model = await invoices(bySeries);
    expect(await issue(model, { series: "A1" })).toBe("A11");
    await createMany(model, [...Array(11).fill({ series: "A" }), { series: "A1" }]);
    expect((await numbers(model)).slice(-3)).toEqual(["A10", "A13", "A12"]);
    expect(await issue(model, { series: "A" })).toBe("A14");
  });

  test("sorts by its own numbers, and costs no query of its own", async () => {
    const model = await invoices({ ...bySeries, start: 9 });
    const save = (...series: string[]) =>
      queriesDuring(() =>
        createMany(
          model,
          series.map((one) => ({ series: one })),
        ),
      );
    expect((await save("10/", "9/", "9/", "0/")).length).toBeLessThanOrEqual(
      (await save("B", "B")).length + 2,
    );
    expect(await column(model, "number", { sort: "number" })).toEqual([
      "0/9",
      "9/9",
      "9/10",
      "10/9",
      "B9",
      "B10",
    ]);
  });
});

test("the next number can be looked at without taking it", async () => {
  const model = await invoices();
  await issue(model);
  const { prefixFormula, pad } = NUMBER;
  const peek = (request: object) => previewNumber(admin, model, request);
  expect(await peek({ field: "number", prefixFormula, pad })).toBe("FV/2026/0002");
  expect(await peek({ prefix: "S", start: 123 })).toBe("S123");
  expect(await peek({ prefixFormula: "series" })).toBeNull();
  expect((await refused(peek({ prefixFormula: "nothing" }))).path).toBe("prefixFormula");
  expect(await issue(model)).toBe("FV/2026/0002");
});

describe("an import", () => {
  test("moves each counter past the old numbers", async () => {
    const model = await invoices();
    const rows = ["FV/2026/0041,2026-12-01", "FV/2025/0007,2026-01-01", ",2026-12-02"];
    await importInto(model, `number,issued_on,status\n${rows.map((row) => `${row},issued`).join("\n")}`, {
      keepNumbers: true,
    });
    expect(await numbers(model)).toEqual(["FV/2026/0041", "FV/2025/0007", "FV/2026/0042"]);
    expect(await issue(model, { issued_on: "2025-06-01" })).toBe("FV/2025/0008");
  });

  test("of many batches numbers only the records that are due", async () => {
    const model = await invoices();
    const rows = Array.from(
      { length: 1_200 },
      (_, n) => `${n % 2 ? "issued" : "draft"},${2026 + Math.floor(n / 1_100)}-01-01`,
    );
    await importInto(model, `status,issued_on\n${rows.join("\n")}`);
    expect(await column(model, "number", { filter: "number != null and status = 'draft'" })).toEqual([]);
    expect([await issue(model), await issue(model, { issued_on: "2027-01-01" })]).toEqual([
      "FV/2026/0551",
      "FV/2027/0051",
    ]);
  });
});

describe("existing records", () => {
  test("that are due get numbers when the field is added, or its condition changes", async () => {
    const model = await invoices(null);
    await createMany(model, [{ status: "paid" }, {}, { status: "issued" }]);
    await remove(model, (await create(model, { status: "paid" })).id);
    const fields = [{ ...NUMBER, when: "status = 'paid'" }];
    await applyBlueprint(admin, { format: 1, models: [{ key: model, fields }] }, { dryRun: true });
    await defineFields(model, ...fields);
    expect(await numbers(model)).toEqual(["FV/2026/0001", null, null]);
    await defineFields(model, NUMBER);
    expect(await numbers(model)).toEqual(["FV/2026/0001", null, "FV/2026/0002"]);
  });

  test("that were skipped stay so, while a draft is numbered when it is issued", async () => {
    const model = await invoices(null);
    const olds = [await create(model, { status: "issued" }), await create(model)];
    await defineFields(model, { ...NUMBER, skipExisting: true });
    for (const { id } of olds) await update(model, id, { status: "paid" });
    expect(await numbers(model)).toEqual([null, "FV/2026/0001"]);
  });

  test("are counted on from when a prefix formula comes or goes, or text becomes a sequence", async () => {
    const model = await invoices({ prefixFormula: null, prefix: "FV/2026/" }, { key: "old", type: "text" });
    await issue(model, { old: "FV/2026/0090" });
    await defineFields(model, NUMBER, { ...NUMBER, key: "old" });
    expect((await create(model, { status: "issued" })).values).toMatchObject({
      number: "FV/2026/0002",
      old: "FV/2026/0091",
    });
    await defineFields(model, { key: "number", prefixFormula: null });
    expect(await issue(model)).toBe("FV/2026/0003");
  });
});

import { read as readWorkbook } from "@e965/xlsx";
import { beforeAll, describe, expect, test } from "vitest";
import {
  admin,
  column,
  create,
  define,
  defineFields,
  history,
  list,
  queriesDuring,
  read,
  refused,
  update,
  useSite,
} from "../../../testing/site";
import { exported, importInto } from "../../../testing/transfer";
import type { Actor } from "../../access/actor";
import { database } from "../../db/client";
import { localeFor } from "../../i18n/locale";
import { formatNumber } from "../../i18n/numbers";
import { limits } from "../../limits";
import { applyBlueprint } from "../../schema/apply";
import { currentCatalog } from "../../store/definitions";
import { previewRecord } from "../forms/form-state";
import { getHistory } from "../history";
import { summarize } from "../summaries";
import { getRecord } from ".";

useSite();

const computed = (key: string, formula: string, more = {}) => ({ key, type: "computed", formula, ...more });
const ids: Record<string, string> = {};
let clerk: Actor;

async function invoice(customer: string, currency: string | null, price: string): Promise<string> {
  const { id } = await create("invoice", { customer: ids[customer], currency, fee: "1.00" });
  await create("line", { invoice: id, price, quantity: 2 });
  return id;
}

const currenciesOf = async (model: string, id: string, actor: Actor = admin) =>
  (await getRecord(actor, model, id)).currencies;

beforeAll(async () => {
  await define(
    {
      key: "customer",
      fields: [
        { key: "name", type: "text" },
        computed("spent", "sum(invoices, gross)"),
        computed("in_pln", "sum(invoices[currency = 'PLN'], gross)"),
        computed("largest", "max(invoices, gross)"),
        computed("mean", "avg(invoices, gross)", { scale: 2 }),
        computed("last", "latest(invoices, _id, gross)"),
        computed("bare", "sum(invoices, number(gross))"),
        computed("of_lines", "sum(invoices.lines, amount)"),
      ],
    },
    {
      key: "invoice",
      fields: [
        { key: "customer", type: "reference", to: "customer", reverse: "invoices" },
        { key: "currency", type: "text" },
        { key: "fee", type: "decimal", scale: 2, currency: "CHF", currencyFormula: "currency" },
        computed("net", "sum(lines, amount)"),
        computed("gross", "round(net * 1.5, 2) + fee"),
        computed("share", "fee / net"),
        computed("converted", "net * 4", { currency: "USD" }),
      ],
    },
    {
      key: "line",
      fields: [
        { key: "invoice", type: "reference", to: "invoice", reverse: "lines", onDelete: "cascade" },
        { key: "quantity", type: "integer" },
        { key: "price", type: "decimal", scale: 2, currencyFormula: "invoice.currency" },
        computed("amount", "quantity * price"),
      ],
    },
  );
  const grants = [
    { model: "invoice", actions: ["read"], hide: ["currency"] },
    ...["line", "customer"].map((model) => ({ model, actions: ["read"] })),
  ];
  await applyBlueprint(admin, { format: 1, models: [], roles: [{ key: "clerk", grants }] });
  clerk = { ...admin, roles: (await currentCatalog(database())).roles.map(({ id }) => String(id)) };
  for (const name of ["mixed", "local"]) ids[name] = (await create("customer", { name })).id;
  ids.pln = await invoice("mixed", "PLN", "10.00");
  ids.eur = await invoice("mixed", "EUR", "100.00");
  await invoice("local", "pln", "1.00");
  await invoice("local", "PLN", "2.00");
});

describe("a record", () => {
  test("says the currency of each amount, also through arithmetic and totals, at no further query", async () => {
    expect(await currenciesOf("invoice", ids.pln)).toEqual({ fee: "PLN", net: "PLN", gross: "PLN" });
    expect(await read("invoice", ids.pln)).toMatchObject({ net: "20.00", gross: "31.00" });
    expect((await list("line", { sort: "_id" })).items[1].currencies).toEqual({
      price: "EUR",
      amount: "EUR",
    });
    const [one, all] = [
      await queriesDuring(() => list("customer", { limit: 1 })),
      await queriesDuring(() => list("customer")),
    ];
    expect(all.length).toBe(one.length);
  });

  test("has the typed currency in a preview, and the field's own where its formula is empty", async () => {
    const children = { lines: { create: [{ values: { price: "5" } }] } };
    const preview = await previewRecord(admin, "invoice", { values: { currency: "GBP" }, children });
    expect(preview.children?.lines.create[0].currencies).toEqual({ price: "GBP" });
    expect((await previewRecord(admin, "invoice", { values: {} })).currencies).toEqual({ fee: "CHF" });
  });
});

describe("a total", () => {
  test("in a formula is empty where currencies differ, and follows a change of currency", async () => {
    const mixed = {
      spent: null,
      largest: null,
      mean: null,
      of_lines: null,
      in_pln: "31.00",
      last: "301.00",
      bare: "332.00",
    };
    expect(await read("customer", ids.mixed)).toMatchObject(mixed);
    expect(await currenciesOf("customer", ids.mixed)).toEqual({ in_pln: "PLN", last: "EUR" });
    expect(await read("customer", ids.local)).toMatchObject({
      spent: "11.00",
      largest: "7.00",
      mean: "5.50",
    });
    await update("invoice", ids.eur, { currency: "PLN" });
    expect(await read("customer", ids.mixed)).toMatchObject({ spent: "332.00", of_lines: "220.00" });
    await update("invoice", ids.eur, { currency: "EUR" });
    expect(await column("customer", "name", { filter: "spent = null" })).toEqual(["mixed"]);
  });

  test("of a list has a figure for each currency", async () => {
    const totals = ["sum:gross", "max:net", "sum:converted"];
    expect((await summarize(admin, "invoice", { totals })).groups[0]).toMatchObject({
      count: 4,
      totals: { "sum:gross": null, "max:net": null, "sum:converted": "904.00" },
      byCurrency: {
        "sum:gross": [
          { currency: "EUR", value: "301.00" },
          { currency: "PLN", value: "42.00" },
        ],
      },
    });
    const { groups } = await summarize(admin, "invoice", { totals: ["sum:gross"], by: "customer" });
    expect(groups.map((group) => group.totals["sum:gross"])).toEqual([null, "11.00"]);
    const none = await summarize(admin, "invoice", { totals: ["sum:fee"], filter: "false" });
    expect(none.groups[0].totals).toEqual({ "sum:fee": "0.00" });
  });
});

test("a total has every currency up to the limit, and is refused past it", async () => {
  await define({
    key: "tip",
    fields: [
      { key: "currency", type: "text" },
      { key: "amount", type: "decimal", currencyFormula: "currency" },
    ],
  });
  const rows = Array.from({ length: limits.currenciesPerTotal }, (_, index) => `C${index},5`);
  await importInto("tip", ["currency,amount", ...rows].join("\n"));
  const total = () => summarize(admin, "tip", { totals: ["sum:amount"] });
  expect((await total()).groups[0].byCurrency["sum:amount"]).toHaveLength(limits.currenciesPerTotal);
  await create("tip", { currency: "ZZZ", amount: "5" });
  expect(await refused(total())).toMatchObject({ code: "too_many_currencies" });
});

test("a workbook has each cell's currency, and is imported again unchanged", async () => {
  const file = await exported("line", { format: "xlsx", fields: ["_id", "price"], sort: "_id" });
  const { Sheets, SheetNames } = readWorkbook(file, { cellNF: true });
  const { B2, B3 } = Sheets[SheetNames[0]];
  expect([B2, B3]).toMatchObject([
    { v: 10, z: "0.00 [$PLN]" },
    { v: 100, z: "0.00 [$EUR]" },
  ]);
  expect(await importInto("line", file, { match: ["_id"] })).toMatchObject({ created: 0, updated: 0 });
});

test("a hidden currency is neither told nor guessed, and its amounts are not added across records", async () => {
  expect(await getRecord(clerk, "invoice", ids.pln)).toMatchObject({ values: { net: "20.00" } });
  expect(await currenciesOf("invoice", ids.pln, clerk)).toEqual({ fee: null, net: null, gross: null });
  for (const id of [ids.mixed, ids.local]) {
    expect((await getRecord(clerk, "customer", id)).values.spent).toBeNull();
  }
  const [group] = (await summarize(clerk, "line", { totals: ["sum:amount"] })).groups;
  expect(group).toMatchObject({
    totals: { "sum:amount": null },
    byCurrency: { "sum:amount": [{ currency: null, value: null }] },
  });
  expect(JSON.stringify(await getHistory(clerk, "invoice", ids.eur))).not.toMatch(/EUR|PLN|CHF/);
});

test("history has each value's own currency, and a code that is no currency is shown as it is", async () => {
  const { id } = await create("invoice", { currency: "EUR", fee: "1.00" });
  const { currencies } = await update("invoice", id, { currency: "bit coin", fee: "2.00" });
  expect((await history("invoice", id))[0].changes.fee).toMatchObject({
    currencies: { old: "EUR", new: "BIT COIN" },
  });
  expect(formatNumber("2.00", localeFor(["en"], "en", "UTC"), { currency: currencies?.fee })).toBe(
    "2.00 BIT COIN",
  );
});

test.each([
  [{ type: "decimal", currencyFormula: "1 + 1" }, "currencyFormula"],
  [{ type: "decimal", currencyFormula: "$user.name" }, "currencyFormula"],
  [{ type: "decimal", currencyFormula: "currency", percent: true }, "percent"],
  [{ type: "computed", formula: "currency", currencyFormula: "currency" }, "currencyFormula"],
])("%j is refused", async (field, property) => {
  expect((await refused(defineFields("invoice", { key: "odd", ...field }))).path).toBe(
    `models.invoice.fields.odd.${property}`,
  );
});

import { execFileSync } from "node:child_process";
import { beforeAll, describe, expect, it } from "vitest";
import type { Actor } from "../../lib/access/actor";
import { hasPoppler, linesOf, pagesOf, print } from "../../lib/documents/invoices.fixtures";
import { changeInBulk } from "../../lib/records/bulk";
import { undoBulk } from "../../lib/records/bulk/undo";
import { duplicateRecord } from "../../lib/records/operations/duplicate";
import { undoSave } from "../../lib/records/operations/revert";
import { getRecord } from "../../lib/records/read";
import { summarize } from "../../lib/records/summaries";
import { saveRecord } from "../../lib/records/write";
import { applyBlueprint, getCatalog } from "../../lib/schema/apply";
import { toBlueprint } from "../../lib/schema/export";
import { upload, useDataFolder } from "../../testing/files";
import { add, outcome } from "../../testing/grants";
import { run, runOnAll, undo } from "../../testing/quotes";
import {
  admin,
  change,
  column,
  create,
  history,
  list,
  polish,
  read,
  refused,
  remove,
  restore,
  revert,
  update,
  useSite,
} from "../../testing/site";
import { allValues, badCells, exported, importInto } from "../../testing/transfer";
import { times } from "../dice";
import { crane } from "../records/pictures";
import blueprint from "./blueprint.json";
import { addCustomer, addInvoice, issue, staff, TWO_LINES, withLines } from "./rental.fixtures";
import { COMPANY } from "./names";

useDataFolder();
useSite();

let clerk: Actor, manager: Actor, customer: string;

beforeAll(async () => {
  await applyBlueprint(admin, blueprint);
  await create("rental_company", { ...COMPANY, logo: (await upload("logo.png", await crane())).id });
  [clerk, manager, customer] = [await staff("clerk"), await staff("manager"), await addCustomer()];
});

const numberOf = async (id: string) => (await read("invoice", id)).number;
const linesIn = (id: string) => list("invoice_line", { filter: `invoice = "${id}"` });

async function issued(date: string, to = customer, lines?: Record<string, unknown>[]) {
  const id = await addInvoice(to, lines);
  await issue(id, date);
  return id;
}

it("exports the blueprint as it was written, and applying that changes nothing", async () => {
  const written = toBlueprint(await getCatalog(admin));
  expect(written).toEqual(blueprint);
  expect((await applyBlueprint(admin, written)).steps).toEqual([]);
});

it("has every text in six languages", () => {
  const languages = new Set<string>();
  JSON.stringify(blueprint, (_, value) => {
    if (value?.en) languages.add(Object.keys(value).join());
    return value;
  });
  expect([...languages]).toEqual(["en,de,fr,es,pl,ar"]);
});

describe("quote to invoice", () => {
  async function sent(lines: Record<string, unknown>[] = TWO_LINES, to = customer) {
    const { id } = await saveRecord(clerk, "quote", { values: { customer: to }, children: withLines(lines) });
    await run("quote", id, "send", {}, clerk);
    return id;
  }

  it("is sent by a clerk, and decided only by a manager", async () => {
    const id = await sent();
    expect((await getRecord(clerk, "quote", id)).actions).toEqual([]);
    expect((await getRecord(manager, "quote", id)).actions).toEqual(["approve", "reject"]);
    expect(await outcome(run("quote", id, "approve", {}, clerk))).toBe("403 : action_not_allowed");
    const typed = saveRecord(clerk, "quote", { id, values: { status: "approved" } });
    expect(await outcome(typed)).toBe("422 status: read_only");
    expect(await outcome(run("quote", id, "reject", {}, manager))).toBe("422 input.reason: required");

    const { record } = await run("quote", id, "reject", { reason: "Too cheap" }, manager);
    expect(record?.values).toMatchObject({ status: "rejected", rejection_reason: "Too cheap" });
    await saveRecord(clerk, "quote", { id, values: { note: "Mended" } });
    await run("quote", id, "send", {}, clerk);
    const approved = await run("quote", id, "approve", {}, manager);
    const asSave = undoSave(manager, "quote", id, Number(approved.record?.version));
    expect(await outcome(asSave)).toBe("404 : nothing_to_undo");
    await undo("quote", approved, manager);
    expect(await read("quote", id)).toMatchObject({ status: "sent", rejection_reason: null });
  });

  it("copies the lines at their prices, once for two people", async () => {
    const category = await add("category", { name: "Pumps" });
    const product = await add("rental_product", { name: "Pump", category, price: "85", price_eur: "20" });
    const id = await sent([{ product, quantity: 3 }], await addCustomer({ currency: "EUR" }));
    await run("quote", id, "approve", {}, manager);
    await update("rental_product", product, { name: "Big pump", price_eur: "99", vat_rate: "0.08" });

    const both = await Promise.allSettled(
      [clerk, manager].map((who) => run("quote", id, "make_invoice", {}, who)),
    );
    expect(both.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    const { items } = await list("invoice", { filter: `quote = "${id}"` });
    expect(items).toMatchObject([
      { values: { status: "draft", gross: "73.80" }, currencies: { gross: "EUR" } },
    ]);
    expect((await linesIn(items[0].id)).items).toMatchObject([
      { values: { description: "Pump", quantity: 3, price: "20.00", vat_rate: "0.23" } },
    ]);
  });

  it("can be invoiced again once its invoice is undone or deleted", async () => {
    const id = await sent();
    await run("quote", id, "approve", {}, manager);
    await undo("quote", await run("quote", id, "make_invoice", {}, clerk), clerk);
    const [deleted] = (await run("quote", id, "make_invoice", {}, clerk)).created;
    await remove("invoice", deleted.id);
    const { created, record } = await run("quote", id, "make_invoice", {}, clerk);
    expect([created.length, record?.actions]).toEqual([1, []]);
    expect((await refused(restore("invoice", deleted.id))).code).toBe("duplicate");
  });
});

describe("issued means issued", () => {
  let id: string;

  it("adds up, and is numbered with no gap", async () => {
    await remove("invoice", await addInvoice(customer));
    id = await addInvoice(customer);
    expect(await read("invoice", id)).toMatchObject({ number: null, net: "580.00", gross: "713.40" });
    const done = await issue(id, "2026-03-10", clerk);
    expect(done).toMatchObject({
      undo: null,
      record: {
        title: "FV/2026/0001",
        values: { status: "issued", issued_on: "2026-03-10", due_on: "2026-03-24" },
        locked: { message: "An issued invoice cannot change." },
        actions: ["mark_paid"],
      },
    });
    expect(await numberOf(await issued("2026-12-31"))).toBe("FV/2026/0002");
    expect(await numberOf(await issued("2027-01-01"))).toBe("FV/2027/0001");
  });

  it("is locked with its lines, for administrators too", async () => {
    const [line] = (await linesIn(id)).items;
    const formulas = { price: "round(price * 1.05, 2)" };
    const attempts = [
      () => update("invoice", id, { currency: "EUR" }),
      () => remove("invoice", id),
      () => update("invoice_line", line.id, { quantity: 1 }),
      () => remove("invoice_line", line.id),
      () => change("invoice", { id, children: withLines(TWO_LINES) }),
      () => changeInBulk(admin, "invoice_line", { action: "update", ids: [line.id], formulas }),
      () => changeInBulk(admin, "invoice", { action: "update", ids: [id], formulas: { note: "number" } }),
    ];
    for (const attempt of attempts) {
      expect(await refused(attempt())).toMatchObject({ status: 409, code: "locked" });
    }
    const file = "invoice,description,quantity,price\nFV/2026/0001,Fuel,1,50\n";
    expect(await badCells(importInto("invoice_line", file))).toEqual(["A2 invoice: locked"]);
    await revert("invoice", id, 1);
    expect(await read("invoice", id)).toMatchObject({
      status: "issued",
      number: "FV/2026/0001",
      gross: "713.40",
    });
  });

  it("comes back unchanged from its own export", async () => {
    for (const model of ["invoice", "invoice_line"]) {
      const fields = (await getCatalog(admin)).model(model).fields.map(({ key }) => key);
      const file = await exported(model, { format: "xlsx", fields: ["_ref", ...fields] });
      expect(await importInto(model, file)).toMatchObject({ created: 0, updated: 0 });
    }
  });

  it("can still be marked paid, and that can be undone", async () => {
    const pay = (date: string) => run("invoice", id, "mark_paid", { date }, clerk);
    expect((await refused(pay("2026-03-09"))).message).toContain("cannot be paid before it is issued");
    await undo("invoice", await pay("2026-03-11"), clerk);
    expect(await read("invoice", id)).toMatchObject({ status: "issued", paid_on: null });
    await pay("2026-03-12");
    expect(await read("invoice", id)).toMatchObject({
      status: "paid",
      paid_on: "2026-03-12",
      number: "FV/2026/0001",
    });
    expect((await history("invoice", id))[0].via?.action).toBe("mark_paid");
  });

  it("is copied as an invoice that is yet to be issued", async () => {
    const copy = await duplicateRecord(clerk, "invoice", id, { values: {} });
    expect(copy.locked).toBeUndefined();
    expect(copy.values).toMatchObject({
      ...{ status: "draft", number: null, issued_on: null, paid_on: null, buyer_name: null },
      gross: "713.40",
    });
    expect((await issue(copy.id, "2027-01-02")).record?.title).toBe("FV/2027/0002");
  });

  it("numbers 20 that are issued at once, by 20 people or in one go", async () => {
    const numbers = (year: number) =>
      times(20, (index) => `FV/${year}/${String(index + 1).padStart(4, "0")}`);
    const ids: string[] = [];
    while (ids.length < 40) ids.push(await addInvoice(customer));
    await Promise.all(ids.slice(0, 20).map((one) => issue(one, "2024-05-01", clerk)));
    await runOnAll("invoice", ids.slice(20), "issue", { date: "2025-05-01" }, clerk);
    expect(await column("invoice", "number", { filter: "year(issued_on) < 2026", sort: "number" })).toEqual([
      ...numbers(2024),
      ...numbers(2025),
    ]);
  });
});

describe("on paper", () => {
  const plain = (text: string) => text.replace(/\s+/g, " ");

  it("has the company, the lines, and VAT by rate, as they were when it was issued", async () => {
    const buyer = await addCustomer({ tax_id: "PL0000000002" });
    const skip = { description: "Skip", price: "95.00", vat_rate: "0.08" };
    const id = await issued("2023-03-10", buyer, [...TWO_LINES, skip]);
    await update("rental_customer", buyer, { name: "Renamed", address: "Moved", tax_id: null });
    expect(await linesOf(id, { actor: clerk, locale: polish })).toEqual([
      ...["Żuraw Rental sp. z o.o.", "ul. Dźwigowa 12", "61-005 Poznań", "NIP PL0000000001"],
      ...["Faktura FV/2023/0001", "Nabywca", "Acme", "ul. Prosta 1", "NIP PL0000000002"],
      ...["Data wystawienia | 10 mar 2023", "Termin płatności | 24 mar 2023"],
      "Opis | Ilość | Cena netto | Stawka VAT | Netto",
      "Plate compactor | 2 | 120,00 zł | 23% | 240,00 zł",
      "Mini digger | 1 | 340,00 zł | 23% | 340,00 zł",
      "Skip | 1 | 95,00 zł | 8% | 95,00 zł",
      ...["VAT według stawek", "Stawka VAT | Netto | VAT | Brutto"],
      "23% | 580,00 zł | 133,40 zł | 713,40 zł",
      "8% | 95,00 zł | 7,60 zł | 102,60 zł",
      "Razem | 675,00 zł | 141,00 zł | 816,00 zł",
      ...["Płatność", "Do zapłaty | 816,00 zł", "Termin płatności | 24 mar 2023"],
      ...[`Rachunek bankowy | ${COMPANY.bank_account}`, "Tytuł przelewu | FV/2023/0001"],
      ...["office@zuraw.example · +48 61 000 00 01", "FV/2023/0001 · 1 / 1"],
    ]);
  });

  it.skipIf(!hasPoppler)("has its logo, and repeats the headings above 120 lines", async () => {
    const lines = times(120, (index) => ({ description: `Item ${index + 1}`, price: "10.00" }));
    const pdf = await print(await issued("2023-03-11", customer, lines), "pdf", { actor: clerk });
    const pages = pagesOf(pdf, "-layout")
      .map(plain)
      .filter((page) => page.includes("Item"));
    expect(pages.length).toBeGreaterThan(2);
    for (const page of pages) expect(page).toContain("Description Quantity Unit price VAT rate Net");
    expect(pages.join(" ").match(/Item \d+/g)).toEqual(lines.map(({ description }) => description));
    expect(execFileSync("pdfimages", ["-list", "-"], { input: pdf.bytes, encoding: "utf8" })).toMatch(
      /1 +0 image/,
    );
  });

  it("never adds złoty to euros", async () => {
    const inEuros = await issued("2022-01-10", await addCustomer({ currency: "EUR" }));
    await issued("2022-01-10");
    await issued("2022-01-11");
    expect(await linesOf(inEuros)).toContain("Amount due | €713.40");
    const { groups } = await summarize(clerk, "invoice", {
      filter: "year(issued_on) = 2022",
      totals: ["sum:gross"],
    });
    expect([groups[0].totals, groups[0].byCurrency]).toEqual([
      { "sum:gross": null },
      {
        "sum:gross": [
          { currency: "EUR", value: "713.40" },
          { currency: "PLN", value: "1426.80" },
        ],
      },
    ]);
  });
});

it("books a digger to the end of its last day, and frees it when that is cancelled", async () => {
  const category = await add("category", { name: "Diggers" });
  const product = await add("rental_product", { name: "Digger", category, price: "340", price_eur: "80" });
  const [asset, other] = [await add("asset", { product }), await add("asset", { product })];
  const book = (starts_on: string, ends_on: string, values = {}) =>
    saveRecord(clerk, "booking", { values: { asset, customer, starts_on, ends_on, ...values } });
  const { id } = await book("2026-03-10", "2026-03-12");
  expect(await refused(book("2026-03-12", "2026-03-14"))).toMatchObject({
    code: "overlap",
    records: [{ id, title: "A101 · Acme" }],
  });
  await book("2026-03-13", "2026-03-13");
  await book("2026-03-12", "2026-03-14", { asset: other });
  const cancelled = await run("booking", id, "cancel", {}, clerk);
  await book("2026-03-12", "2026-03-12");
  expect((await refused(undo("booking", cancelled, clerk))).status).toBe(409);
});

it("puts prices up by 5% with one undo, and changes no issued invoice", async () => {
  const access = await add("category", { name: "Access" });
  const lifts = await add("category", { name: "Lifts", parent: access });
  const tower = await add("rental_product", {
    name: "Tower",
    category: access,
    price: "85.10",
    price_eur: "20",
  });
  await add("rental_product", { name: "Lift", category: lifts, price: "280", price_eur: "66" });
  await issued("2021-06-01", customer, [{ product: tower }]);
  const state = async () => [await allValues("invoice"), await allValues("invoice_line")];
  const prices = () => column("rental_product", "price", { filter: 'name in ["Tower", "Lift", "Digger"]' });
  const before = await state();

  const { count, undo } = await changeInBulk(manager, "rental_product", {
    action: "update",
    filter: `category = "${access}" or contains(ancestors(category.parent), "${access}")`,
    formulas: { price: "round(price * 1.05, 2)" },
  });
  expect([count, await prices()]).toEqual([2, ["340.00", "294.00", "89.36"]]);
  expect(await state()).toEqual(before);
  await undoBulk(manager, "rental_product", String(undo));
  expect(await prices()).toEqual(["340.00", "280.00", "85.10"]);
});

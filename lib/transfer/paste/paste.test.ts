import { beforeAll, expect, it } from "vitest";
import { add, computed, text, to, userWith } from "../../../testing/grants";
import { admin, column, define, english, refused, update, useSite } from "../../../testing/site";
import { badCells } from "../../../testing/transfer";
import { localeFor } from "../../i18n/locale";
import type { Field } from "../../models/definitions";
import { getRecord } from "../../records/read";
import { readTabbed } from "../sheets/tabbed";
import { writeHtmlTable, writeTabbed } from "./clipboard";
import { copiedText, isCopiedAsText } from "./copied-text";
import { previewPaste } from "./preview";
import type { PasteRequest } from "./request";
import { type PasteUndo, undoPaste } from "./undo";
import { paste } from "./write";

useSite();

const money = { type: "decimal", scale: 2 };
let serial = 0;

/** A model of its own for each test. */
async function parts(more: object = {}): Promise<string> {
  const key = `part${(serial += 1)}`;
  const size = {
    key: "size",
    type: "choice",
    options: [
      { key: "s", label: "Small" },
      { key: "l", label: "Large" },
    ],
  };
  await define({
    key,
    fields: [
      { ...text("name"), required: true, unique: true },
      { key: "price", ...money, min: "0" },
      { key: "due", type: "date" },
      size,
      to("maker"),
      { key: "whole", type: "reference", to: key },
      computed("twice", "price * 2"),
    ],
    ...more,
  });
  return key;
}

const at = async (model: string, ...ids: string[]) =>
  Promise.all(ids.map(async (id) => ({ id, version: (await getRecord(admin, model, id)).version })));
const send = (model: string, request: PasteRequest, actor = admin) => paste(actor, model, request, english);
const look = (model: string, request: PasteRequest, actor = admin) =>
  previewPaste(actor, model, request, english);
const marked = async (model: string, request: PasteRequest) =>
  (await look(model, request)).rows.flatMap(({ cells }) =>
    cells.flatMap(({ problem }) => (problem ? `${problem.column}${problem.row} ${problem.code}` : [])),
  );

let twins: string[];
beforeAll(async () => {
  await define(
    { key: "maker", fields: [text("name")] },
    { key: "bill", fields: [text("currency")] },
    {
      key: "line",
      fields: [
        { ...to("bill"), reverse: "lines", onDelete: "cascade" },
        { ...text("name"), required: true },
        { key: "count", type: "integer", required: true, default: 1, min: 1 },
        { key: "net", ...money, currencyFormula: "bill.currency" },
      ],
    },
  );
  await add("maker", { name: "Acme" });
  twins = [await add("maker", { name: "Twin" }), await add("maker", { name: "Twin" })];
});

it("copies text so that it is no formula, and reads it back", () => {
  const rows = [
    ["=1+1", "+48 600", "@SUM(A1)", "-2+3", "-2.5"],
    ["a\tb", 'say "hi"', "two\n=lines", '"', "x,=1"],
    ["'=kept", null, "007", "ünï", "end"],
    ['"Adler"', " padded ", "+SUM(A1)", '""', "+48 (61) 555-01"],
  ];
  const written = writeTabbed(rows.map((cells) => cells.map((cell) => cell ?? "")));
  expect(written.split("\n")[0]).toBe("'=1+1\t+48 600\t'@SUM(A1)\t'-2+3\t-2.5");
  expect(written).not.toMatch(/(^|[\t\n,])"?([=@]|\+\D)/);
  expect(readTabbed(written, 9)).toEqual(rows);
  expect(readTabbed(writeTabbed([[""], ["a"], [""], [""]]), 9)).toEqual([[null], ["a"], [], []]);
  // As Excel writes them.
  expect(readTabbed('"12 wheel\t"Best" shop\r\n\t"Orzeł"\r\n', 9)).toEqual([
    ['"12 wheel', '"Best" shop'],
    [null, '"Orzeł"'],
  ]);
  expect(readTabbed('"open\t"two\nlines"\r\n', 9)).toEqual([['"open', "two\nlines"]]);
  expect(readTabbed('5" nail\t"open\r\nb\tc\r\n', 9)).toEqual([
    ['5" nail', '"open'],
    ["b", "c"],
  ]);
});

it("tells a spreadsheet which cells are text", () => {
  const isText = (value: unknown, type: Field["type"]) => isCopiedAsText(value, { type, settings: {} });
  expect([isText("007", "text"), isText("9007199254740993", "integer")]).toEqual([true, true]);
  expect([isText("-12.50", "decimal"), isText("2026-07-01T22:30:00.251Z", "datetime")]).toEqual([
    false,
    false,
  ]);
  const texts = ["007", "+48 (61) 555", "- a\n<b>", "=A1", "@SUM(A1)"];
  const html = writeHtmlTable([
    [...texts.map((text) => ({ text, isText: true })), { text: "7", isText: false }],
  ]);
  expect([...html.matchAll(/<td [^>]*;@">(.*?)<\/td>/g)].map(([, inner]) => inner)).toEqual([
    "007",
    "+48 (61) 555",
    expect.stringMatching(/^- a<br[^>]*>&#60;b&#62;$/),
    "'=A1",
    "'@SUM(A1)",
  ]);
  expect(html).toContain("<td>7</td>");
});

it("copies values as the user's spreadsheet reads them", () => {
  const german = localeFor(["de-DE"], "de", "Europe/Berlin");
  const copy = (value: unknown, type: Field["type"], settings = {}) =>
    copiedText(value, { type, settings }, german);
  expect(copy("-12345.50", "decimal")).toBe("-12345,50");
  expect(
    ["0.23", "1", "0.005", "-0.1", "0.00"].map((share) => copy(share, "decimal", { percent: true })),
  ).toEqual(["23%", "100%", "0,5%", "-10%", "0%"]);
  expect(copy("2026-07-01T22:30:00.250Z", "datetime")).toBe("2026-07-02 00:30:00");
  expect(copy({ id: "1", model: "maker", title: "Acme" }, "reference")).toBe("Acme");
});

it("adds rows by their headings or their places, as an import reads them", async () => {
  const model = await parts();
  await send(model, { text: "Price\tName\tDue\tSize\tMaker\r\n1.234,50\tAxle\t31.01.2026\tlarge\tacme\r\n" });
  await send(model, {
    text: "Bolt\t99\t2\tCog\n\nCog\t99\t3\t\n",
    fields: ["name", "twice", "price", "whole"],
  });
  expect(await column(model, "price")).toEqual(["1234.50", "2.00", "3.00"]);
  expect(await column(model, "due")).toEqual(["2026-01-31", null, null]);
  expect(await column(model, "size")).toEqual(["l", null, null]);
  expect(await column(model, "whole")).toMatchObject([null, { title: "Cog" }, null]);
});

it("reads amounts in Excel's accounting format, where zero is a dash", async () => {
  const model = await parts();
  await send(model, { text: "A\t 1\u00a0234,50 zł \r\nB\t -   zł \r\n", fields: ["name", "price"] });
  await send(model, { text: "C\t $-   \r\n", fields: ["name", "price"] });
  expect(await column(model, "price")).toEqual(["1234.50", "0.00", "0.00"]);
});

it("asks where it cannot know", async () => {
  const model = await parts();
  const request = { text: "Name\tWhen\tMaker\nAxle\t03/04/2026\tTwin" };
  const codes = async (more: object) =>
    (await look(model, { ...request, ...more })).questions.map(({ code }) => code);
  expect(await codes({})).toEqual(["paste_unclear_header"]);
  expect(await codes({ text: "6,001E+08", fields: ["name"] })).toEqual(["lost_digits"]);
  expect(await codes({ text: "Name\tWhen\tPrice\tSize\nAxle\tsoon\t2\tSmall" })).toEqual([]);
  expect(await codes({ header: true, columns: { B: { field: "due" } } })).toContain("ambiguous_date");
  await refused(send(model, { ...request, header: true, columns: { B: { field: "due" } } }));
  const answered = {
    ...request,
    header: true,
    columns: { B: { field: "due", dateOrder: "monthFirst" as const } },
  };
  const { rows, isReady } = await look(model, answered);
  expect([isReady, rows[0]?.cells[2]?.candidates?.map(({ id }) => id)]).toEqual([false, twins]);
  await send(model, { ...answered, mends: { C2: `Twin #${twins[1]}` } });
  expect(await column(model, "due")).toEqual(["2026-03-04"]);
  expect(await column(model, "maker")).toMatchObject([{ id: twins[1] }]);
});

it("marks every bad cell, and saves nothing until they are mended or left out", async () => {
  const model = await parts();
  const request = { text: "A\t1\nB\tten\nC\t-1\nA\t4\n\t5", fields: ["name", "price"] };
  const found = await marked(model, request);
  expect(found.map((one) => one.slice(0, 2))).toEqual(["B2", "B3", "A4", "A5"]);
  expect(await badCells(send(model, request))).toHaveLength(4);
  const mended = { ...request, mends: { B2: "10", B3: "", A4: "D" }, skipRows: [5] };
  expect(await look(model, mended)).toMatchObject({ isReady: true, created: 4 });
  expect(await column(model, "name")).toEqual([]);
  await send(model, mended);
  expect(await column(model, "price")).toEqual(["1.00", "10.00", null, "4.00"]);
});

it("updates the records that it lands on, adds the rest, and is undone whole", async () => {
  const model = await parts();
  const ids = [
    await add(model, { name: "A", price: "1", maker: twins[0] }),
    await add(model, { name: "B", price: "2" }),
  ];
  const fields = ["name", "price", "maker", "whole"];
  const text = "A\t1.00\tTwin\t\nB\t\tAcme\tD\nC\t3\t\tD\nD\t4\t\t";
  const { undo, ...tally } = await send(model, { text, fields, records: await at(model, ...ids) });
  expect(tally).toEqual({ created: 2, updated: 1, unchanged: 1 });
  expect(await column(model, "price")).toEqual(["1.00", null, "3.00", "4.00"]);
  await undoPaste(admin, model, undo as PasteUndo);
  expect(await column(model, "price")).toEqual(["1.00", "2.00"]);
  expect(await column(model, "maker")).toMatchObject([{ id: twins[0] }, null]);

  const again = (await send(model, { text: "A\t7\nE\t5", fields, records: await at(model, String(ids[0])) }))
    .undo as PasteUndo;
  await update(model, String(again.created[0]?.id), { price: "6" });
  expect((await refused(undoPaste(admin, model, again))).code).toBe("paste_edited_since");
  expect(await column(model, "price")).toEqual(["7.00", "2.00", "6.00"]);
});

it("keeps an empty row in its place, and overwrites no one's later edit", async () => {
  const model = await parts();
  const ids = await Promise.all(["A", "B", "C"].map((name) => add(model, { name, price: "1" })));
  const records = await at(model, ...ids);
  await update(model, String(ids[2]), { price: "9" });
  const request = { text: "5\n\n7\n", fields: ["price"], records };
  expect(await marked(model, request)).toEqual(["A3 edit_conflict"]);
  await send(model, { ...request, skipRows: [3] });
  const prices = await Promise.all(ids.map(async (id) => (await getRecord(admin, model, id)).values.price));
  expect(prices).toEqual(["5.00", null, "9.00"]);
});

it("obeys grants and locks, and needs no grant to import", async () => {
  const model = await parts({ lock: { when: 'size = "l"' } });
  const [open, locked] = [
    await add(model, { name: "A", price: "1" }),
    await add(model, { name: "B", size: "l" }),
  ];
  const { actor: clerk } = await userWith([
    { model, actions: ["read", "create", "update"], hide: ["price"], readOnly: ["due"] },
  ]);
  const over = async (id: string, field: string, text: string) => ({
    text,
    fields: [field],
    records: await at(model, id),
  });
  expect((await refused(send(model, await over(locked, "name", "Z"), clerk))).code).toBe("locked");
  await refused(send(model, await over(open, "due", "2026-01-31"), clerk));
  expect(JSON.stringify(await look(model, await over(open, "price", "2"), clerk))).not.toContain("1.00");
  await refused(send(model, await over(open, "price", "2"), clerk));
  await refused(send("maker", { text: "X", fields: ["name"] }, clerk));
  expect(await send(model, { text: "C", fields: ["name"] }, clerk)).toMatchObject({ created: 1, undo: null });
});

it("tries inline rows beside their form's unsaved values", async () => {
  const fields = ["name", "count", "net"];
  const form = { model: "bill", relation: "lines", values: { currency: "PLN" }, fields, rows: [] };
  const request = { text: "A\t\t1 zł\nB\t0\t2\nC\t2\t3 €\n\t2\t4", fields, form };
  expect((await marked("line", request)).map((one) => one.replace(/^B2.*/, "B2"))).toEqual([
    "B2",
    "C3 not_own_currency",
    "A4 required",
  ]);
  const { isReady, rows } = await look("line", { ...request, mends: { B2: "3", C3: "3", A4: "D" } });
  expect([isReady, rows[0]?.cells.map(({ value }) => value)]).toEqual([true, ["A", undefined, "1.00"]]);
  expect(await column("line", "name")).toEqual([]);
});

it("takes 500 rows, and refuses more", async () => {
  const model = await parts();
  const lines = (count: number) =>
    `Name\n${Array.from({ length: count }, (_, index) => `N${index}\n`).join("")}`;
  expect((await refused(send(model, { text: lines(501) }))).code).toBe("paste_too_long");
  expect((await refused(send(model, { text: `${lines(2)}${"\n".repeat(900)}Late` }))).code).toBe(
    "paste_too_long",
  );
  expect((await refused(send(model, { text: "a\t".repeat(101) }))).code).toBe("paste_too_wide");
  expect(await send(model, { text: lines(500) + "\n".repeat(100_000) })).toMatchObject({ created: 500 });
});

import { beforeAll, describe, expect, it } from "vitest";
import { picture, upload, useDataFolder } from "../../testing/files";
import { add, outcome, reads, text, userWith } from "../../testing/grants";
import { admin, define, english, polish, queriesDuring, useSite } from "../../testing/site";
import { adoptNew } from "../../testing/tables";
import { rightsOf } from "../access/rights";
import { documentResponse } from "../http/downloads";
import { localeFor } from "../i18n/locale";
import { viewModel } from "../records/describe/model-view";
import { getCatalog } from "../schema/apply";
import {
  addInvoice,
  defineInvoices,
  fontsOf,
  hasPoppler,
  html,
  linesOf,
  pagesOf,
  print,
  serverHasFontFor,
} from "./invoices.fixtures";
import { previewDocument } from "../schema/document-preview";

useDataFolder();
useSite();
beforeAll(defineInvoices);

const arabic = localeFor(["ar"], "en", "UTC");
const manyLines = (length: number) =>
  Array.from({ length }, (_, index) => ({
    item: `Item ${index + 1}`,
    quantity: 1,
    price: "10.00",
    rate: "0.23",
  }));

async function withBlocks(blocks: unknown[], model = "invoice", more = {}) {
  await define({ key: model, documents: [{ key: "trial", name: null, blocks, ...more }] });
  return { model, key: "trial" };
}

describe("an invoice", () => {
  it("has the company, its lines, and VAT by rate", async () => {
    const id = await addInvoice();
    expect(await linesOf(id)).toEqual([
      ...["Żuraw Rental", "Długa 7", "80-827 Gdańsk", "Invoice FV/2026/0001", "Acme Ltd", "Łódź"],
      ...["Issued on | Mar 10, 2026", "Status | Issued"],
      "Item | Quantity | Price | Net",
      "Digger | 2 | €120.00 | €240.00",
      "Crane | 1 | €340.00 | €340.00",
      "Total | | | €580.00",
      ...["VAT by rate", "Rate | Net | Vat", "23% | €580.00 | €133.40", "Total | €580.00 | €133.40"],
      ...["Net | €580.00", "Gross | €713.40", "FV/2026/0001 · 1 / 1"],
    ]);
    expect(await html(id)).toContain('<img src="data:image/jpeg;base64,');
    expect((await print(id, "pdf")).name).toBe("FV-2026-0001.pdf");
    expect(await linesOf(await addInvoice({ status: "paid" }))).toContain("Paid, thank you.");
  });

  it("is in its reader's language and time zone", async () => {
    const id = await addInvoice();
    expect(await linesOf(id, { locale: polish })).toEqual(
      expect.arrayContaining(["Faktura FV/2026/0001", "Status | Wystawiona", "Razem | | | 580,00 €"]),
    );
    const trial = await withBlocks([
      {
        text: '{{year(issued_on)}}; {{12000 * 2}}; {{net > 0}}; {{lines}}; {{1 / 3}}; {{"}}"}}; {{hours(2)}}',
      },
      { text: "{{_created_at}}" },
    ]);
    const [words, moment] = await linesOf(id, { ...trial, locale: polish });
    expect(words).toBe("2026; 24 000; Tak; Digger, Crane; 0,333333; }}; 2 godz.");
    expect((await linesOf(id, { ...trial, locale: { ...polish, timeZone: "Asia/Tokyo" } }))[1]).not.toBe(
      moment,
    );
  });

  it("sorts and groups rows, which can read the printed record", async () => {
    const id = await addInvoice({}, [
      { item: "B", quantity: 1, rate: "0.23" },
      { item: "C", quantity: 2, rate: "0.08" },
      { item: "A", quantity: 4, rate: "0.230" },
    ]);
    const trial = await withBlocks([
      {
        table: "lines[quantity < 4]",
        columns: ["item", { label: "Of", value: "$record.number" }],
        sort: "item",
        descending: true,
      },
      { table: "lines", columns: ["rate", "item", { value: "quantity", total: true }], groupBy: "rate" },
      { table: "lines[quantity > 9]", label: "None", columns: ["item"] },
    ]);
    expect(await linesOf(id, trial)).toEqual([
      ...["Item | Of", "C | FV/2026/0001", "B | FV/2026/0001"],
      ...["Rate | Item | Quantity", "8% | C | 2", "23% | | 5", "Total | | 7"],
    ]);
  });

  it("takes as many queries for 300 lines as for 2", async () => {
    const [small, large] = [await addInvoice(), await addInvoice({}, manyLines(300))];
    for (const key of ["invoice", "default"]) {
      const count = async (id: string) => (await queriesDuring(() => print(id, "html", { key }))).length;
      expect(await count(large)).toBe(await count(small));
    }
  });
});

it("follows the form by default, without what is empty or not visible", async () => {
  const scan = [(await upload("a.png", await picture().png().toBuffer())).id, (await upload("terms.txt")).id];
  const id = await addInvoice({
    receipt: "R-1",
    terms: "Pay **soon** ![logo](http://127.0.0.1/a.png)",
    scan,
  });
  expect(await linesOf(id, { key: "default" })).toEqual([
    ...["Invoice", "FV/2026/0001", "Heading", "Number | FV/2026/0001", "Customer | Acme Ltd"],
    ...[
      "Issued on | Mar 10, 2026",
      "Status | Issued",
      "Terms | Pay soon logo",
      "Net | €580.00",
      "Gross | €713.40",
    ],
    ...["Scan", "terms.txt", "Lines", "Item | Quantity | Price | Rate | Net | Vat"],
    "Digger | 2 | €120.00 | 23% | €240.00 | €55.20",
    "Crane | 1 | €340.00 | 23% | €340.00 | €78.20",
    expect.stringMatching(/^Total \| \| \| \| €580.00/),
    ...["Invoice · FV/2026/0001", "1 / 1"],
  ]);
  expect((await html(id, { key: "default" })).match(/<img/g)).toHaveLength(1);
  expect(await linesOf(await addInvoice({ receipt: "R-1", status: "paid" }), { key: "default" })).toContain(
    "Receipt | R-1",
  );
});

it("keeps a user's text as text, everywhere", async () => {
  const note = '**b** | <b>x</b> [x](http://y) {{net}} {{$page}} \ufdd00\ufdd1 "\r\n# two\n</style>';
  const id = await addInvoice({ note });
  const trial = await withBlocks(
    [
      {
        text: "| A | B |\n|-|-|\n| *{{note}}* | z |\n\n[pay](https://example.com/?n={{number}}) [bad]({{number}}) <i>",
      },
      { footer: [{ text: "{{note}} {{$page}}" }] },
    ],
    "invoice",
    { name: "../{{note}}" },
  );
  const page = await html(id, trial);
  expect(page).toContain(
    "<td><i>**b** | &lt;b&gt;x&lt;/b&gt; [x](http://y) {{net}} {{$page}} \ufdd00\ufdd1 &quot;\n# two\n&lt;/style&gt;</i></td>",
  );
  expect(page).toContain(
    '<a href="https://example.com/?n=FV%2F2026%2F0001" rel="noreferrer">pay</a> bad &lt;i&gt;',
  );
  expect(page.match(/<\/style>/g)).toHaveLength(1);
  const file = await print(id, "pdf", trial);
  expect(documentResponse(file, english).headers.get("content-disposition")).toMatch(
    /^inline; filename="[^"/\r\n]+"; filename\*=\S+$/,
  );
  if (hasPoppler) expect(pagesOf(file)[0]).toContain("**b** | <b>x</b> [x](http://y) {{net}} {{$page}}");
});

it("shows nothing that is hidden from its reader", async () => {
  const id = await addInvoice();
  const { actor } = await userWith([
    reads("invoice", { hide: ["number"], where: 'status = "issued"' }),
    reads("customer", { hide: ["city"] }),
    reads("line", { hide: ["price"], where: "quantity = 2" }),
    reads("company", { hide: ["logo"] }),
  ]);
  for (const key of ["invoice", "default"]) {
    const page = await html(id, { key, actor });
    expect(page).toContain("Digger");
    expect(page).not.toMatch(/FV.2026|Łódź|Crane|Price|€[1-9]|<img/);
    expect((await print(id, "pdf", { key, actor })).name).not.toContain("FV");
  }
  expect(await outcome(print(await addInvoice({ status: "paid" }), "pdf", { actor }))).toBe(
    "404 : no_such_record",
  );
  expect(await outcome(print(id, "pdf", { key: "invoyce" }))).toBe("404 : unknown_document");
  expect(await outcome(previewDocument(actor, "invoice", { document: { key: "invoice" } }, english))).toMatch(
    /^403/,
  );
});

it("gives no figure for a total of records that its reader may not read at all, and neither does the form", async () => {
  const [issued, paid] = [await addInvoice(), await addInvoice({ status: "paid" })];
  const blocks = [
    { text: "{{number}}: {{gross}}, {{count(lines)}}" },
    { values: ["net"] },
    { text: "Nothing to pay.", if: "gross = 0" },
    { table: "@invoice[number = $record.number and status = $record.status]", columns: ["gross"] },
  ];
  const { actor } = await userWith([reads("invoice")]);
  expect(await linesOf(issued, { ...(await withBlocks(blocks)), actor })).toEqual(["FV/2026/0001: ,"]);
  expect(await html(issued, { key: "default", actor })).not.toMatch(/Net|Gross|€/);
  const catalog = await getCatalog(admin);
  const { header, sections, list } = viewModel(
    rightsOf({ catalog, actor }),
    catalog.model("invoice"),
    english,
  );
  expect(JSON.stringify([header, sections, list.columns])).not.toMatch(/"(net|gross)"/);

  const cashier = await userWith([
    reads("invoice"),
    reads("invoice", { where: 'status = "paid"', reveal: ["gross"] }),
  ]);
  expect(await linesOf(paid, { actor: cashier.actor })).toContain("Gross | €713.40");
  expect(await html(issued, { actor: cashier.actor })).not.toContain("€");
});

it("writes each amount in its record's currency, and never adds two currencies", async () => {
  await define({
    key: "fee",
    fields: [text("code"), { key: "amount", type: "decimal", scale: 2, currencyFormula: "code" }],
  });
  const id = await add("fee", { code: "PLN", amount: "713.40" });
  for (const code of ["EUR", "PLN"]) await add("fee", { code, amount: "10" });
  const trial = await withBlocks(
    [
      { text: "{{amount}}; {{amount * 0.5}}" },
      { table: "@fee", columns: [{ value: "amount", total: true }] },
    ],
    "fee",
  );
  const lines = await linesOf(id, { ...trial, locale: polish });
  expect([lines[0], ...lines.slice(-2)]).toEqual(["713,40 zł; 356,70 zł", "723,40 zł", "10,00 €"]);
  const { actor } = await userWith([reads("fee", { hide: ["code"] })]);
  expect(await linesOf(id, { ...trial, actor })).toEqual([
    "713.40; 356.700",
    "Amount",
    "713.40",
    "10.00",
    "10.00",
  ]);
  const sums = await withBlocks([{ text: "{{gross - net}}; {{net * 0.23}}; {{gross / net}}" }]);
  expect(await linesOf(await addInvoice(), sums)).toEqual(["€133.40; €133.40; 1.23"]);
});

it("works on subtypes, which inherit documents and may replace them", async () => {
  const documents = (words: string) => [{ key: "card", blocks: [{ text: `${words} {{_model}} {{name}}` }] }];
  await define(
    { key: "vehicle", fields: [text("name")], documents: documents("Any") },
    { key: "car", extends: "vehicle", fields: [text("maker")] },
    { key: "truck", extends: "vehicle", documents: documents("Own") },
  );
  const [car, truck] = [await add("car", { name: "C", maker: "Fiat" }), await add("truck", { name: "T" })];
  expect(await linesOf(car, { model: "car", key: "card" })).toEqual(["Any Car C"]);
  expect(await linesOf(truck, { model: "vehicle", key: "card" })).toEqual(["Own Truck T"]);
  expect(await linesOf(car, { model: "vehicle", key: "default" })).toContain("Maker | Fiat");
});

it("works on adopted tables, also with a composite key", async () => {
  await adoptNew(
    "old",
    `CREATE TABLE bill (id serial PRIMARY KEY, name text);
     CREATE TABLE entry (bill int REFERENCES bill ON DELETE CASCADE, place int, amount numeric(8,2), PRIMARY KEY (bill, place));
     INSERT INTO bill (name) VALUES ('B-1'); INSERT INTO entry VALUES (1, 10, 2.5), (1, 9, 1)`,
  );
  const trial = await withBlocks(
    [{ table: "@entry[bill = $record]", columns: ["place", { value: "amount", total: true }] }],
    "bill",
  );
  expect(await linesOf("1", trial)).toEqual(["Place | Amount", "9 | 1.00", "10 | 2.50", "Total | 3.50"]);
  expect(await linesOf("1", { model: "bill", key: "default" })).toContain("Name | B-1");
});

it("refuses past its limits, but not for a table that is not shown", async () => {
  await adoptNew(
    "large",
    "CREATE TABLE tick (id int PRIMARY KEY); INSERT INTO tick SELECT generate_series(1, 5001)",
  );
  const id = await addInvoice({ note: "a\n".repeat(20_000) });
  const attempt = async (block: object) => print(id, "pdf", await withBlocks([block]));
  expect(await outcome(attempt({ table: "@tick", columns: ["_id"] }))).toBe("413 : document_too_many_rows");
  expect(await outcome(attempt({ table: "@tick", columns: ["$record.note"] }))).toBe(
    "413 : document_too_long",
  );
  expect(await outcome(attempt({ text: "{{note}}" }))).toBe("413 : document_too_many_pages");
  expect(await outcome(attempt({ header: [{ text: "a\n".repeat(30) }] }))).toBe(
    "413 : document_edge_too_tall",
  );
  expect((await attempt({ table: "@tick", columns: ["_id"], if: "false" })).type).toBe("application/pdf");
});

it("previews unsaved edits, and stores nothing", async () => {
  const [id, { version }] = [await addInvoice(), await getCatalog(admin)];
  const preview = (words: string) =>
    previewDocument(
      admin,
      "invoice",
      { document: { key: "invoice", blocks: [{ text: words }] } as { key: string }, id, language: "pl" },
      english,
    );
  expect((await preview("Draft {{status}}")).page?.html).toContain("<p>Draft Wystawiona</p>");
  expect(await outcome(preview("{{nope}}"))).toBe(
    "422 models.invoice.documents.invoice.blocks.0.text: formula_unknown_name",
  );
  expect((await getCatalog(admin)).version).toBe(version);
});

describe.skipIf(!hasPoppler)("a PDF", () => {
  it("repeats the headings of 120 lines on each page, and numbers the pages", async () => {
    const pages = pagesOf(await print(await addInvoice({}, manyLines(120)), "pdf"), "-layout");
    expect(pages.length).toBeGreaterThan(2);
    for (const [index, page] of pages.entries()) {
      if (/Item \d/.test(page)) expect(page).toMatch(/Item +Quantity +Price +Net/);
      expect(page).toContain(`${index + 1} / ${pages.length}`);
    }
    expect(pages.join().match(/Item \d+/g)).toEqual(manyLines(120).map(({ item }) => item));
  });

  it("does not break a line inside a number with slashes", async () => {
    const trial = await withBlocks([{ text: "No. {{number}}, ".repeat(60) }]);
    const [page] = pagesOf(await print(await addInvoice(), "pdf", trial), "-layout");
    expect(page.match(/FV\/2026\/0001/g)).toHaveLength(60);
  });

  it("loses nothing of a long word, a cell taller than a page, or characters that no font has", async () => {
    const items = ["q".repeat(400), "word ".repeat(1_900), "Zażółć 中文 😀 end"];
    const pages = pagesOf(
      await print(
        await addInvoice(
          {},
          items.map((item) => ({ item })),
        ),
        "pdf",
      ),
    );
    expect(pages.join().match(/q/g)).toHaveLength(400);
    expect(pages.join().match(/word/g)).toHaveLength(1_900);
    for (const part of ["Zażółć", "中", "文", "😀", "end"]) expect(pages.join()).toContain(part);
  });

  it.skipIf(!serverHasFontFor("he"))(
    "takes the letters that its own fonts lack from the server's",
    async () => {
      const printed = async (item: string) => print(await addInvoice({}, [{ item }]), "pdf");
      const isBorrowed = (font: string) => !font.startsWith("IBMPlex");
      expect(fontsOf(await printed("Zażółć Ωμέγα")).filter(isBorrowed)).toEqual([]);

      const file = await printed("CAT מחפר קטן 301");
      expect(fontsOf(file).filter(isBorrowed)).toHaveLength(1);
      // Poppler lists a word's letters as they are seen, from left to right.
      expect(
        pagesOf(file, "-bbox")
          .join()
          .match(/(?<=>)\p{sc=Hebrew}+(?=<)/gu)
          ?.toSorted(),
      ).toEqual(["מחפר", "קטן"].map((word) => [...word].reverse().join("")).toSorted());
    },
  );

  it("runs from right to left in Arabic, and mirrors its tables", async () => {
    const id = await addInvoice({}, [{ item: "حفارة صغيرة CAT 301", quantity: 77 }]);
    const file = await print(id, "pdf", { locale: arabic });
    const [boxes = ""] = pagesOf(file, "-bbox");
    // Poppler lists a word's letters as they are seen, from left to right.
    const left = (word: string) => {
      const seen = /\p{sc=Arabic}/u.test(word) ? [...word].reverse().join("") : word;
      return Number(new RegExp(`xMin="([\\d.]+)"[^>]*>${seen}<`).exec(boxes)?.[1]);
    };
    const lefts = ["77", "CAT", "301", "صغيرة", "حفارة"].map(left);
    expect(lefts.every(Number.isFinite)).toBe(true);
    expect(lefts).toEqual(lefts.toSorted((a, b) => a - b));
    expect(left("FV/2026/0001")).toBeLessThan(left("فاتورة"));
  });
});

import { execFileSync, spawnSync } from "node:child_process";
import { picture, upload } from "../../testing/files";
import { add, computed, text, to } from "../../testing/grants";
import { admin, createMany, define, english } from "../../testing/site";
import { printDocument } from ".";

const money = { scale: 2, currency: "EUR" };

const INVOICE = {
  key: "invoice",
  label: { en: "Invoice", pl: "Faktura" },
  name: "{{number}}",
  blocks: [
    {
      sideBySide: [
        [{ picture: "@company.logo", width: 30 }],
        [{ text: "**{{@company.name}}**\n{{@company.address}}", align: "end" }],
      ],
    },
    {
      text: {
        en: "# Invoice {{number}}\n\n**{{customer}}**\n{{customer.unit}}\n{{customer.city}}",
        pl: "# Faktura {{number}}\n\n**{{customer}}**\n{{customer.city}}",
        ar: "# فاتورة رقم {{number}}\n\nإلى (**{{customer}}**) في {{customer.city}}، بمبلغ {{gross}} لا غير",
      },
    },
    { values: [{ value: "issued_on" }, { value: "status" }] },
    {
      table: "lines",
      columns: [{ value: "item" }, { value: "quantity" }, { value: "price" }, { value: "net", total: true }],
    },
    {
      table: "lines[net > 0]",
      label: { en: "VAT by rate", ar: "الضريبة حسب النسبة" },
      columns: [{ value: "rate" }, { value: "net", total: true }, { value: "vat", total: true }],
      groupBy: "rate",
    },
    { values: [{ value: "net" }, { value: "gross", bold: true }], align: "end" },
    { text: "Paid, thank you.", if: 'status = "paid"' },
    { footer: [{ text: "{{number}} · {{$page}} / {{$pages}}", align: "center" }] },
  ],
};

export async function defineInvoices() {
  await define(
    {
      key: "company",
      singleton: true,
      fields: [text("name"), { key: "address", type: "longText" }, { key: "logo", type: "file" }],
    },
    { key: "customer", fields: [text("name"), text("unit"), text("city")] },
    {
      key: "invoice",
      fields: [
        text("number"),
        to("customer"),
        { key: "issued_on", type: "date", label: { pl: "Data wystawienia", ar: "تاريخ الإصدار" } },
        {
          key: "status",
          type: "choice",
          options: [
            { key: "issued", label: { en: "Issued", pl: "Wystawiona", ar: "صادرة" } },
            { key: "paid" },
          ],
        },
        text("receipt", { visibleWhen: 'status = "paid"' }),
        { key: "note", type: "longText" },
        { key: "terms", type: "markdown" },
        { key: "scan", type: "file", multiple: true },
        computed("net", "sum(lines, net)", money),
        computed("gross", "sum(lines, net + vat)", money),
      ],
      form: {
        sections: [
          { label: "Heading", fields: ["number", "customer", "issued_on", "status"] },
          { label: "Receipt details", fields: ["receipt"] },
        ],
      },
      documents: [INVOICE],
    },
    {
      key: "line",
      plural: "Lines",
      fields: [
        to("invoice", { reverse: "lines", onDelete: "cascade" }),
        text("item", { label: { en: "Item", pl: "Pozycja", ar: "البند" } }),
        { key: "quantity", type: "integer", label: { ar: "الكمية" } },
        { key: "price", type: "decimal", ...money },
        { key: "rate", type: "decimal", percent: true },
        computed("net", "quantity * price", money),
        computed("vat", "net * rate", money),
      ],
    },
  );
  const logo = await upload("logo.png", await picture(300, 100).png().toBuffer());
  await add("company", { name: "Żuraw Rental", address: "Długa 7\n80-827 Gdańsk", logo: logo.id });
}

const TWO_LINES = [
  { item: "Digger", quantity: 2, price: "120.00", rate: "0.23" },
  { item: "Crane", quantity: 1, price: "340.00", rate: "0.23" },
];

export async function addInvoice(values = {}, lines: object[] = TWO_LINES) {
  const customer = await add("customer", { name: "Acme Ltd", city: "Łódź" });
  const invoice = await add("invoice", {
    number: "FV/2026/0001",
    customer,
    issued_on: "2026-03-10",
    status: "issued",
    ...values,
  });
  await createMany(
    "line",
    lines.map((line) => ({ invoice, ...line })),
  );
  return invoice;
}

const defaults = { model: "invoice", key: "invoice", actor: admin, locale: english };

export function print(id: string, format: "pdf" | "html", options: Partial<typeof defaults> = {}) {
  const { model, key, actor, locale } = { ...defaults, ...options };
  return printDocument(actor, { model, id, key, format }, locale);
}

export const html = async (id: string, options?: Partial<typeof defaults>) =>
  new TextDecoder().decode((await print(id, "html", options)).bytes);

/** The lines of the page's body, with ` | ` between cells. */
export async function linesOf(id: string, options?: Partial<typeof defaults>) {
  const [, body = ""] = (await html(id, options)).split("<body>");
  return body
    .replace(/<\/(th|td)>/g, " | ")
    .replace(/<\/(tr|p|h\d)>/g, "\n")
    .replace(/<[^>]*>/g, "")
    .split("\n")
    .map((line) =>
      line
        .replace(/\s+/g, " ")
        .replace(/( \|)+ ?$/, "")
        .trim(),
    )
    .filter(Boolean);
}

export const hasPoppler = spawnSync("pdftotext", ["-v"]).error === undefined;

export function serverHasFontFor(language: string): boolean {
  return Boolean(spawnSync("fc-list", [`:lang=${language}`], { encoding: "utf8" }).stdout);
}

/** The names of the fonts that a PDF draws with. */
export function fontsOf({ bytes }: { bytes: Uint8Array }): string[] {
  return (
    execFileSync("pdffonts", ["-"], { input: bytes, encoding: "utf8" }).match(/(?<=^[A-Z]{6}\+)\S+/gm) ?? []
  );
}

/** The text of each page, as Poppler reads it. */
export function pagesOf({ bytes }: { bytes: Uint8Array }, ...options: string[]) {
  const text = execFileSync("pdftotext", [...options, "-", "-"], { input: bytes, encoding: "utf8" });
  return text.split("\f").filter((page) => page.trim());
}

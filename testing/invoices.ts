import { getRecord } from "../lib/records/read";
import { admin, change, define, list, update } from "./site";

/** Invoices that are locked once issued, with lines, the lines' notes, payments and tags. */

const text = (key: string) => ({ key, type: "text" });
const to = (model: string, rest = {}) => ({ key: model, type: "reference", to: model, ...rest });

export const ISSUED = "An issued invoice cannot change.";

export const defineInvoices = () =>
  define(
    { key: "tag", fields: [text("name")] },
    { key: "client", fields: [text("name")] },
    { key: "product", fields: [text("name")] },
    {
      key: "invoice",
      drafts: true,
      fields: [
        text("name"),
        {
          key: "status",
          type: "choice",
          options: ["open", "issued", "paid"].map((key) => ({ key })),
          default: "open",
        },
        text("memo"),
        { key: "net", type: "integer" },
        { key: "gross", type: "computed", formula: "net * 2", writes: { net: "round($value / 2)" } },
        { key: "total", type: "computed", formula: "sum(lines, amount)" },
        { key: "edits", type: "integer", updateFormula: "coalesce(edits, 0) + 1" },
        to("client", { onDelete: "cascade" }),
        { key: "tags", type: "references", to: "tag", reverse: "invoices" },
        { key: "flags", type: "references", to: "tag", reverse: "flagged" },
      ],
      lock: {
        when: "status in ['issued', 'paid']",
        except: ["status", "memo", "payments", "flags"],
        message: { en: ISSUED, pl: "Wystawionej faktury nie można zmienić." },
      },
    },
    { key: "credit", extends: "invoice", fields: [] },
    {
      key: "line",
      fields: [
        text("name"),
        to("invoice", { onDelete: "cascade", reverse: "lines" }),
        to("product", { onDelete: "clear" }),
        { key: "amount", type: "integer" },
      ],
    },
    { key: "note", fields: [text("name"), to("line", { onDelete: "cascade", reverse: "notes" })] },
    { key: "payment", fields: [text("name"), to("invoice", { onDelete: "cascade", reverse: "payments" })] },
  );

/** An invoice with one line, which has one note. */
export async function invoiceWith(values: object = {}, lineValues: object = {}) {
  const notes = { create: [{ values: { name: "note" } }] };
  const lines = { create: [{ values: { amount: 5, ...lineValues }, children: { notes } }] };
  const { id } = await change("invoice", { values: { net: 1, ...values }, children: { lines } });
  const idIn = async (model: string, filter: string) => (await list(model, { filter })).items[0].id;
  const line = await idIn("line", `invoice = "${id}"`);
  return { id, line, note: await idIn("note", `line = "${line}"`) };
}

export const issue = (id: string) => update("invoice", id, { status: "issued" });

export const lockedOf = async (model: string, id: string, actor = admin) =>
  (await getRecord(actor, model, id)).locked;

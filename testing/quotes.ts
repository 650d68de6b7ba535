import type { Actor } from "../lib/access/actor";
import type { Values } from "../lib/records/record";
import { runAction } from "../lib/workflows/actions";
import { runInBulk } from "../lib/workflows/actions/bulk";
import { undoAction } from "../lib/workflows/actions/undo";
import { computed, text, to } from "./grants";
import { admin, change, define } from "./site";

export const choice = (key: string, options: string[], rest = {}) => ({
  key,
  type: "choice",
  options: options.map((option) => ({ key: option })),
  ...rest,
});
export const integer = (key: string, rest = {}) => ({ key, type: "integer", ...rest });
const money = (key: string, rest = {}) => ({ key, type: "decimal", scale: 2, ...rest });

const linesOf = (owner: string) => ({
  key: `${owner}_line`,
  fields: [
    to(owner, { reverse: "lines", onDelete: "cascade", required: true }),
    text("item"),
    integer("quantity", { default: 1 }),
    money("price"),
  ],
});

const makeInvoice = {
  key: "make_invoice",
  label: { en: "Make invoice", pl: "Wystaw fakturę" },
  when: "status = 'approved'",
  steps: [
    {
      create: "invoice",
      values: { customer: "customer", name: "'For ' & name" },
      children: { lines: { from: "lines", values: { item: "item", quantity: "quantity", price: "price" } } },
    },
    { set: { status: "'invoiced'", invoice: "$created" } },
    { set: { billed: "billed + $record.total" }, in: "customer" },
  ],
};

const reject = {
  key: "reject",
  when: "status = 'sent'",
  confirm: "Reject it?",
  ask: [text("reason", { required: true })],
  steps: [{ set: { status: "'rejected'", note: "$input.reason" } }],
};

export const defineQuotes = () =>
  define(
    { key: "tag", fields: [text("name")] },
    { key: "customer", fields: [text("name"), money("billed", { default: "0", readOnly: true })] },
    {
      key: "quote",
      fields: [
        text("name"),
        to("customer", { reverse: "quotes" }),
        choice("status", ["draft", "sent", "approved", "rejected", "invoiced"], {
          default: "draft",
          readOnly: true,
        }),
        text("note"),
        to("invoice", { readOnly: true }),
        { key: "tags", type: "references", to: "tag", reverse: "quotes" },
        computed("total", "sum(lines, quantity * price)"),
      ],
      actions: [
        { key: "send", when: "status = 'draft'", steps: [{ set: { status: "'sent'" } }] },
        { key: "approve", when: "status in ['draft', 'sent']", steps: [{ set: { status: "'approved'" } }] },
        reject,
        makeInvoice,
      ],
    },
    linesOf("quote"),
    {
      key: "invoice",
      fields: [
        text("name"),
        to("customer", { required: true }),
        computed("total", "sum(lines, quantity * price)"),
      ],
    },
    linesOf("invoice"),
  );

export const run = (model: string, id: string, key: string, input?: Values, actor: Actor = admin) =>
  runAction(actor, model, id, key, { input });

export const runOnAll = (
  model: string,
  targets: string[] | string,
  key: string,
  input?: Values,
  actor = admin,
) =>
  runInBulk(actor, model, {
    action: "run",
    key,
    input,
    ...(Array.isArray(targets) ? { ids: targets } : { filter: targets }),
  });

export const undo = (model: string, done: { undo: string | null }, actor: Actor = admin) =>
  undoAction(actor, model, String(done.undo));

/** A quote with a line at each price. */
export async function quoteWith(values: Values, ...prices: string[]): Promise<string> {
  const create = prices.map((price, index) => ({ values: { item: `Item ${index + 1}`, price } }));
  return (await change("quote", { values, children: { lines: { create } } })).id;
}

let made = 0;

/** Adds an action to a model, and gives its key. */
export async function actionOf(model: string, steps: object[], rest = {}): Promise<string> {
  const key = `action_${(made += 1)}`;
  await define({ key: model, actions: [{ key, steps, ...rest }] });
  return key;
}

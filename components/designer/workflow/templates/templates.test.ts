import { describe, expect, it } from "vitest";
import type { Catalog } from "@/lib/models/catalog";
import { toBlueprint } from "@/lib/schema/export";
import { stateFields, transitionsOf } from "@/lib/workflows/transitions";
import { planned } from "@/testing/blueprints";
import { runnersPatch } from "../../../roles/running";
import { actionsOf } from "../actions";
import { type Approval, approvalChange, approvedState, likelyField } from "./approval";
import { conversionChange, guessConversion, likelyLink } from "./conversion";
import { phrasebook } from "./phrasebook";
import { sayingFor } from "./phrases";

const field = (key: string, type = "text", rest = {}) => ({ key, type, ...rest });
const to = (key: string, rest = {}) => field(key, "reference", { to: key, ...rest });
const choice = (key: string, options: (string | object)[], rest = {}) =>
  field(key, "choice", {
    options: options.map((one) => (typeof one === "string" ? { key: one } : one)),
    ...rest,
  });
const rowOf = (owner: string, reverse: string) => to(owner, { reverse, onDelete: "cascade", required: true });

const sayIn = (catalog: Catalog) => sayingFor(catalog, "en", phrasebook());
const exported = (catalog: Catalog, key: string) =>
  toBlueprint(catalog).models.find((model) => model.key === key);
const grantsOf = (catalog: Catalog) =>
  Object.fromEntries(toBlueprint(catalog).roles.map(({ key, grants }) => [key, grants]));

function withApproval(catalog: Catalog, given: Partial<Approval> = {}) {
  const [quote, say] = [catalog.model("quote"), sayIn(catalog)];
  const approval = {
    field: likelyField(quote, say),
    sendsFrom: [],
    senders: [],
    approvers: [],
    locks: true,
    ...given,
  };
  return planned(approvalChange(catalog, quote, approval, say), catalog);
}

function arrowsIn(catalog: Catalog) {
  const quote = catalog.model("quote");
  const actions = actionsOf(catalog, quote).map(({ action }) => action);
  return transitionsOf(actions, stateFields(quote)[0]).map(
    ({ action, from, to }) => `${action}: ${from}>${to}`,
  );
}

function withConversion(catalog: Catalog) {
  const [quote, invoice, say] = [catalog.model("quote"), catalog.model("invoice"), sayIn(catalog)];
  const guessed = guessConversion(catalog, quote, invoice, likelyLink(catalog, quote, invoice));
  const conversion = {
    ...guessed,
    label: say("make", invoice),
    state: approvedState(quote, say),
    runners: [],
  };
  return planned(conversionChange(catalog, quote, conversion), catalog);
}

describe("an approval", () => {
  it("gets a status of its own beside a priority, in the site's languages, and its roles", () => {
    const own = { model: "quote", actions: ["read", "update"], where: "_created_by = $user" };
    const reading = { model: "quote", actions: ["read"] };
    const before = planned({
      models: [
        { key: "quote", label: { en: "Quote", "de-AT": "Angebot" }, fields: [choice("priority", ["low"])] },
      ],
      roles: [
        { key: "clerk", grants: [reading, own] },
        { key: "manager" },
        { key: "guest", grants: [reading] },
      ],
    });
    const after = withApproval(before, { senders: ["clerk"], approvers: ["manager"] });
    expect(arrowsIn(after).filter((arrow) => !arrow.includes("null"))).toEqual([
      "send: draft>sent",
      "approve: sent>approved",
      "reject: sent>rejected",
      "revise: rejected>draft",
    ]);
    const { fields, actions } = exported(after, "quote");
    expect(fields[0]).toEqual(exported(before, "quote").fields[0]);
    expect(fields[1]).toMatchObject({ key: "status", readOnly: true, default: "draft" });
    expect(actions[2]).toMatchObject({ label: { en: "Reject", de: "Ablehnen" }, ask: [{ required: true }] });
    expect(grantsOf(after)).toEqual({
      clerk: [reading, { ...own, run: ["send", "revise"] }],
      manager: [{ ...reading, run: ["approve", "reject"] }],
      guest: [reading],
    });
  });

  it("reuses a status with its options, their order and its default, and leaves no record without a way on", () => {
    const status = choice("phase", ["new", { key: "ok", label: "Approved" }, "lost"], { default: "new" });
    const before = planned({ models: [{ key: "quote", fields: [status, field("rejection_reason")] }] });
    const after = withApproval(before, { sendsFrom: ["new"] });
    const [was, now] = [before, after].map((catalog) => catalog.model("quote").fields[0]);
    expect(now).toMatchObject({ slot: was.slot, default: "new", readOnly: true });
    expect(now.settings.options.slice(0, 3)).toEqual(was.settings.options);
    expect(arrowsIn(after).slice(0, 4)).toEqual([
      "send: new>sent",
      "send: draft>sent",
      "send: null>sent",
      "approve: sent>ok",
    ]);
    expect(after.model("quote").fields.map(({ key }) => key)).toEqual([
      "phase",
      "rejection_reason",
      "rejection_reason_2",
    ]);
  });
});

it("lets an approver read the rows of just that model, at any depth", () => {
  const before = planned({
    models: [
      { key: "paper", fields: [] },
      { key: "quote", extends: "paper", fields: [] },
      { key: "line", fields: [rowOf("paper", "lines")] },
      { key: "part", fields: [rowOf("line", "parts")] },
    ],
    roles: [{ key: "manager" }],
  });
  const after = withApproval(before, { approvers: ["manager"] });
  expect(grantsOf(after).manager).toEqual([
    { model: "quote", actions: ["read"], run: ["approve", "reject"] },
    { model: "line", actions: ["read"], where: 'paper._model in ["quote"]' },
    { model: "part", actions: ["read"], where: 'line.paper._model in ["quote"]' },
  ]);
});

it("starts new records as drafts, if a reused status started them as approved", () => {
  const before = planned({
    models: [{ key: "quote", fields: [choice("status", ["approved"], { default: "approved" })] }],
  });
  expect(withApproval(before).model("quote").fields[0].default).toBe("draft");
});

describe("a conversion", () => {
  const price = (key: string, rest = {}) => field(key, "decimal", { currency: "EUR", ...rest });
  const shop = (quote: object[] = [], invoice: object[] = []) =>
    planned({
      models: [
        { key: "customer", fields: [field("name")] },
        { key: "product", fields: [price("price")] },
        { key: "quote", fields: [to("customer"), ...quote] },
        {
          key: "invoice",
          fields: [field("buyer", "reference", { to: "customer", required: true }), ...invoice],
        },
        {
          key: "quote_line",
          fields: [
            rowOf("quote", "lines"),
            to("product"),
            field("qty", "integer", { label: "Quantity" }),
          ].concat(field("price", "computed", { formula: "product.price" })),
        },
        { key: "quote_note", fields: [rowOf("quote", "notes"), field("day", "date")] },
        {
          key: "invoice_item",
          fields: [rowOf("invoice", "items"), to("product"), field("quantity", "decimal")].concat(
            price("price", { defaultFormula: "product.price" }),
          ),
        },
        { key: "payment", fields: [rowOf("invoice", "payments"), field("day", "date")] },
      ],
    });
  const madeIn = (catalog: Catalog) => exported(catalog, "quote").actions.at(-1);

  it("matches by key, label and type, links the two, and waits for the approval", () => {
    const shared = [
      field("number", "sequence"),
      field("note"),
      field("day", "date", { defaultFormula: "today()" }),
    ];
    const own = [choice("status", ["draft", "paid"], { default: "draft" }), field("remark")];
    const after = withConversion(withApproval(shop([...shared, field("title")], [...shared, ...own])));
    expect(madeIn(after)).toEqual({
      key: "make_invoice",
      label: { en: "Make invoice" },
      when: 'status = "approved" and invoice = null',
      steps: [
        {
          create: "invoice",
          values: { buyer: "customer", note: "note", quote: "$record" },
          children: {
            items: { from: "lines", values: { product: "product", quantity: "qty", price: "price" } },
          },
        },
      ],
    });
    expect(exported(after, "invoice").fields.at(-1)).toMatchObject({
      to: "quote",
      unique: true,
      readOnly: true,
    });
  });

  it.each([
    [{}, "not any(@invoice[quote = $record])"],
    [{ unique: true }, "not any(@invoice[quote = $record])"],
    [{ reverse: "invoices", required: true }, "not any(invoices)"],
    [{ reverse: "bill", unique: true }, "bill = null"],
  ])("is guarded by a reference that the target has, with %o", (settings, when) => {
    const before = shop([], [to("quote", settings)]);
    const after = withConversion(before);
    expect(madeIn(after)).toMatchObject({ when, steps: [{ values: { quote: "$record" } }] });
    expect(exported(after, "invoice")).toEqual(exported(before, "invoice"));
  });

  it("fills a reference that the source has", () => {
    expect(madeIn(withConversion(shop([to("invoice")])))).toMatchObject({
      when: "invoice = null",
      steps: [{ create: "invoice" }, { set: { invoice: "$created" } }],
    });
  });

  it("can still fill that reference under an approval's lock, whichever of the two came first", () => {
    const before = shop([to("invoice")]);
    for (const after of [withConversion(withApproval(before)), withApproval(withConversion(before))]) {
      expect(exported(after, "quote").lock).toEqual({
        when: 'status in ["sent", "approved"]',
        except: ["status", "rejection_reason", "invoice"],
        message: { en: "It cannot change while it is sent or approved." },
      });
    }
    expect(exported(withConversion(withApproval(before, { locks: false })), "quote").lock).toBeUndefined();
  });

  it("cannot be saved while a required field has no value", () => {
    expect(() => withConversion(shop([], [field("due", "date", { required: true })]))).toThrow("values.due");
  });
});

it("lets a role run a subtype's action on just the records that its grant on the parent covers", () => {
  const grant = { model: "paper", actions: ["read", "update"], where: "_created_by = $user" };
  const actions = ["one", "two"].map((key) => ({ key, steps: [{ set: { name: "'x'" } }] }));
  const before = planned({
    models: [
      { key: "paper", fields: [field("name")] },
      { key: "quote", extends: "paper", fields: [], actions },
    ],
    roles: [{ key: "clerk", grants: [grant] }],
  });
  const ticked = (catalog: Catalog, runners: Parameters<typeof runnersPatch>[2]) =>
    planned({ models: [], roles: runnersPatch(catalog, catalog.model("quote"), runners) }, catalog);
  const after = ticked(
    before,
    actions.map(({ key }) => ({ action: key, roles: ["clerk"] })),
  );
  expect(grantsOf(after).clerk).toEqual([{ ...grant, run: ["one", "two"] }]);
  expect(grantsOf(ticked(after, [{ action: "one", roles: [] }])).clerk[0].run).toEqual(["two"]);
});

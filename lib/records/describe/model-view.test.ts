import { expect, it } from "vitest";
import { planned } from "@/testing/blueprints";
import { computed, text, to } from "@/testing/grants";
import { english } from "@/testing/site";
import { operator } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import type { FieldView } from "./field-view";
import { viewModel } from "./model-view";

const catalog = planned({
  format: 1,
  models: [
    { key: "branch", fields: [text("name")] },
    { key: "client", fields: [to("branch")] },
    { key: "dish", fields: [to("branch"), { key: "unit_price", type: "decimal" }] },
    { key: "event", fields: [to("client"), computed("total", "sum(items, dish.unit_price * 1.5)")] },
    {
      key: "item",
      plural: "Menu items",
      fields: [
        to("event", { reverse: "items" }),
        to("dish", { choices: "branch = $record.event.client.branch" }),
      ],
    },
  ],
});

function viewOf(modelKey: string, fieldKey: string): FieldView | undefined {
  const model = catalog.models.find(({ key }) => key === modelKey)!;
  const { fields } = viewModel(rightsOf({ catalog, actor: operator }), model, english);
  return fields.find(({ key }) => key === fieldKey);
}

it("gives a computed field's formula in keys and in labels", () => {
  expect(viewOf("event", "total")).toMatchObject({
    formula: "sum(items, dish.unit_price * 1.5)",
    formulaInLabels: "sum(Menu items, Dish → Unit price × 1.5)",
  });
});

it("names the whole path on which a reference's choices depend", () => {
  expect(viewOf("item", "dish")).toMatchObject({
    narrowedBy: ["event"],
    narrowingPaths: ["Event → Client → Branch"],
  });
});

const choice = (key: string, more = {}) => ({ key, type: "choice", options: [{ key: "a" }], ...more });
const money = (key: string) => ({ key, type: "decimal", currency: "EUR" });

function firstView(...models: object[]) {
  const own = planned({ format: 1, models });
  const model = own.models.find(({ key }) => key === "bill")!;
  return viewModel(rightsOf({ catalog: own, actor: operator }), model, english);
}

it.each([
  [[choice("kind"), choice("status"), choice("phase", { readOnly: true })], undefined, ["phase"]],
  [[choice("kind"), choice("status")], undefined, ["status"]],
  [
    [choice("kind"), money("fee"), computed("days", "2"), { ...computed("due", "fee * 2"), currency: "EUR" }],
    undefined,
    ["kind", "due", "days"],
  ],
  [[choice("status"), money("fee")], ["fee"], ["fee"]],
  [[choice("status")], [], []],
])("chooses what stands in the header: %#", (fields, header, expected) => {
  expect(firstView({ key: "bill", fields, form: { header } }).header).toEqual(expected);
});

it("totals the columns of rows that add up, and no unit price", () => {
  const owned = (reverse: string) => to("bill", { reverse, onDelete: "cascade" });
  const [quantity, kilos] = ["quantity", "kilos"].map((key) => ({ key, type: "integer" }));
  const inEuros = (key: string, formula: string) => ({ ...computed(key, formula), currency: "EUR" });
  const { relations } = firstView(
    { key: "bill", fields: [computed("weight", "sum(lines, kilos)"), computed("mean", "avg(lines, price)")] },
    {
      key: "line",
      fields: [
        ...[owned("lines"), quantity, kilos, money("price")],
        inEuros("gross_price", "price * 1.23"),
        inEuros("per_kilo", "price / kilos"),
        inEuros("net", "quantity * price"),
      ],
    },
    { key: "payment", fields: [owned("payments"), money("amount")] },
  );
  expect(relations.map(({ totals }) => totals)).toEqual([["kilos", "net"], ["amount"]]);
});

it("lets no record be added from the far side of a read-only reference", () => {
  const pointing = (key: string, readOnly: boolean) => ({
    key,
    fields: [to("bill", { reverse: key, readOnly })],
  });
  const { relations } = firstView(
    { key: "bill", fields: [] },
    pointing("made", true),
    pointing("noted", false),
  );
  expect(relations.map(({ key, canAdd }) => [key, canAdd])).toEqual([
    ["made", false],
    ["noted", true],
  ]);
});

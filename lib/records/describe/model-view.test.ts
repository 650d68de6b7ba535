import { expect, it } from "vitest";
import { planned } from "@/testing/blueprints";
import { computed, text, to } from "@/testing/grants";
import { english } from "@/testing/site";
import { operator } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { type FieldView, viewModel } from "./model-view";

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

import { expect, it } from "vitest";
import { planned } from "../../../testing/blueprints";
import { dependentsOf } from "./uses";

const catalog = planned({
  models: [
    {
      key: "bill",
      title: "text(total)",
      fields: [
        { key: "total", type: "computed", formula: "sum(items, gross)" },
        { key: "note", type: "text", visibleWhen: "total > 100" },
        { key: "loud", type: "computed", formula: "upper(note)" },
      ],
      views: [{ key: "large", filter: "total > 100" }],
    },
    {
      key: "item",
      fields: [
        { key: "bill", type: "reference", to: "bill", reverse: "items" },
        { key: "net", type: "integer" },
        { key: "gross", type: "computed", formula: "net * 2" },
      ],
      rules: [{ key: "paid", type: "check", formula: "net > 0", message: "It must cost something." }],
      list: { columns: ["net"] },
    },
  ],
  roles: [{ key: "clerk", grants: [{ model: "item", actions: ["read"], where: "gross < 10" }] }],
});

const pathsFrom = (model: string, key: string) =>
  dependentsOf(
    catalog,
    catalog.model(model).fields.find((field) => field.key === key)!,
  ).map(({ path }) => path);

it("follows computed fields, and stops at a field whose value does not change", () => {
  expect(pathsFrom("item", "net")).toEqual([
    "models.item.rules.paid",
    "models.item.fields.gross",
    "models.bill.fields.total",
    "roles.clerk",
    "models.bill.title",
    "models.bill.views.large",
    "models.bill.fields.note",
  ]);
  expect(pathsFrom("bill", "loud")).toEqual([]);
});

it("counts a total over a reference's other side as depending on the reference", () => {
  expect(pathsFrom("item", "bill")[0]).toBe("models.bill.fields.total");
});

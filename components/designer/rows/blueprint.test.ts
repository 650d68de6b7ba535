import { expect, it } from "vitest";
import { admin, define, useSite } from "@/testing/site";
import { localeFor } from "@/lib/i18n/locale";
import { applyBlueprint, getCatalog } from "@/lib/schema/apply";
import { exportModel } from "@/lib/schema/export";
import { type RowsDraft, rowsChange } from "./blueprint";
import { ownersOf, tablesOf } from "./tables";

useSite();

const locale = localeFor([], "en", "UTC");
const column = (id: number, label: string, rest = {}) => ({
  id,
  field: { key: "", label, type: "text" as const, ...rest },
});
const LINES = { plural: "Lines", label: "Line", columns: [column(1, "Note")] };

async function addRows(parent: string, draft: RowsDraft) {
  const before = await getCatalog(admin);
  const { blueprint, modelKey } = rowsChange(before, before.model(parent), draft, "en");
  await applyBlueprint(admin, JSON.parse(JSON.stringify(blueprint)));
  const catalog = await getCatalog(admin);
  const tables = (key: string) =>
    tablesOf(catalog, catalog.model(key), locale).map((table) => `${table.key}: ${table.inline}`);
  return { catalog, tables, child: exportModel(catalog, catalog.model(modelKey)) };
}

it("makes the child, its owning reference and the inline rows, with keys that clash with nothing", async () => {
  await define({ key: "order", fields: [] }, { key: "invoice", fields: [{ key: "lines", type: "integer" }] });
  const columns = [
    column(1, "Order #", { type: "reference", to: "order" }),
    column(2, "الكمية"),
    column(3, ""),
  ];
  const { catalog, child, tables } = await addRows("order", { ...LINES, columns });
  expect(child.fields).toMatchObject([
    { key: "order", to: "order", required: true, onDelete: "cascade", reverse: "lines" },
    { key: "order_2", reverse: "lines_2" },
    { label: "الكمية" },
  ]);
  expect(tables("order")).toEqual([`lines: order_2,${child.fields[2]?.key}`]);
  expect(ownersOf(catalog, catalog.model("line"), locale)).toEqual([catalog.model("order")]);

  const second = await addRows("invoice", LINES);
  expect([second.child.key, second.tables("invoice")]).toEqual(["invoice_line", ["lines_2: note"]]);
});

it("shows the rows in forms that list their own, also those of subtypes", async () => {
  const toTrip = { key: "trip", type: "reference", to: "trip", reverse: "stops" };
  await define(
    { key: "trip", fields: [], form: { inlines: ["stops"] } },
    { key: "cruise", extends: "trip", fields: [], form: { inlines: [] } },
    { key: "hike", extends: "trip", fields: [] },
    { key: "stop", fields: [toTrip] },
  );
  const { tables } = await addRows("trip", { ...LINES, plural: "Costs", label: "Cost" });
  expect([tables("trip"), tables("cruise")]).toEqual([["stops: ", "costs: note"], ["costs: note"]]);
  const ofHike = await addRows("hike", { ...LINES, plural: "Huts", label: "Hut" });
  expect(ofHike.tables("hike")).toEqual(["stops: ", "costs: note", "huts: note"]);
});

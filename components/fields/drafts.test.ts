import { expect, it } from "vitest";
import type { FieldView } from "@/lib/records/describe/field-view";
import { english } from "@/testing/site";
import { toDraft } from "./drafts";

it.each([
  ["4.5", { currency: "EUR" }, "4.50"],
  ["4.5", { currency: "KWD" }, "4.500"],
  ["4.125", { currency: "EUR" }, "4.125"],
  ["12", { currency: "EUR" }, "12"],
  ["4.5", { currency: "EUR", scale: 1 }, "4.5"],
  ["4.5", {}, "4.5"],
])("an input shows %s with the settings %j as %s", (value, settings, draft) => {
  expect(toDraft({ valueType: "decimal", settings } as FieldView, value, english)).toBe(draft);
});

import { expect, it } from "vitest";
import blueprint from "@/examples/roastery/blueprint.json";
import { localeFor } from "@/lib/i18n/locale";
import { Catalog } from "@/lib/models/catalog";
import { planChange } from "@/lib/schema/plan";
import { namesAfter } from "./completions";

const { after: catalog } = planChange(new Catalog({ lastId: 1, models: [] }, 1, "UTC"), blueprint, "en");
const vocabulary = { catalog, subject: catalog.model("customer"), locale: localeFor([], "en", "UTC") };

it.each([
  ["pay", "payment_days", "kilos"],
  ["manager.te", "team", "payment_days"],
  ["sum(orders[sta", "status", "payment_days"],
  ['sum(orders[status = "(,"].lines, ki', "kilos", "status"],
  ["sum(orders, $record.pay", "payment_days", "status"],
  ["count(orders) + pay", "payment_days", "status"],
])("after %s offers %s and not %s", (text, offered, withheld) => {
  const names = namesAfter(text, vocabulary).map(({ label }) => label);
  expect([names.includes(offered), names.includes(withheld)]).toEqual([true, false]);
});

it("offers $old and an action's inputs only where they can be used", () => {
  const input = {
    key: "$input.payer",
    label: "Payer",
    valueType: "reference",
    targets: [{ key: "customer" }],
  };
  const inStep = { ...vocabulary, offersOld: true, variables: [input] };
  const offers = (text: string, name: string) =>
    [vocabulary, inStep].map((where) => namesAfter(text, where).some(({ label }) => label === name));
  expect(offers("$", "$old")).toEqual([false, true]);
  expect(offers("$old.pay", "payment_days")).toEqual([false, true]);
  expect(offers("$old.manager.", "team")).toEqual([false, true]);
  expect(offers("$in", "$input.payer")).toEqual([false, true]);
  expect(offers("$input.", "payer")).toEqual([false, true]);
  expect(offers("$input.payer.", "payment_days")).toEqual([false, true]);
});

import { expect, it } from "vitest";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { planned } from "@/testing/blueprints";
import { actionsChange, actionsOf } from "./actions";
import { inputDraft, inputsPatch, usesInput } from "./inputs";

const ask: FieldBlueprint[] = [
  { key: "why", type: "choice", options: [{ key: "late" }, { key: "dear" }] },
  { key: "fee", type: "decimal", currency: "EUR", required: true },
];
const steps = [{ set: { note: "$input.why" } }];
const before = planned({
  models: [{ key: "quote", fields: [{ key: "note", type: "text" }], actions: [{ key: "drop", ask, steps }] }],
});

function saved(drafts: FieldBlueprint[]) {
  const after = planned(actionsChange("quote", [{ key: "drop", ask: inputsPatch(ask, drafts) }]), before);
  return actionsOf(after, after.model("quote"))[0].action.ask;
}

it("reorders, adds and removes inputs and their options", () => {
  const [why, fee] = ask.map(inputDraft);
  const blank = { id: "new", key: "" };
  expect(saved([fee, why])).toEqual(ask.toReversed());
  expect(
    saved([
      { key: "day", type: "date" },
      { ...why, options: [why.options[1], blank] },
    ]),
  ).toEqual([
    { key: "day", type: "date" },
    { key: "why", type: "choice", options: [{ key: "dear" }] },
  ]);
});

it("changes an input's type, also while a step uses it", () => {
  const retyped: FieldBlueprint[] = [
    { key: "why", type: "text" },
    { key: "fee", type: "choice", options: [{ key: "none" }] },
  ];
  expect(saved(retyped)).toEqual(retyped);
});

it("tells an input that is used from one whose key only begins alike", () => {
  expect(["why", "wh"].map((key) => usesInput(steps, key))).toEqual([true, false]);
});

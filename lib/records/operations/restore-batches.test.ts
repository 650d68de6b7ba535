import { expect, test } from "vitest";
import { BATCH_BYTES } from "../../batches";
import { restoringBatches } from "./restore-batches";

const cut = (targets: Record<string, string>, size: number) =>
  restoringBatches(new Map(Object.entries(targets).map(([item, own]) => [item, [...own]])), () => size).map(
    (batch) => batch.join(""),
  );

test("an owner is restored together with its lines", () => {
  expect(cut({ A: "", B: "", a: "A", b: "B" }, BATCH_BYTES)).toEqual(["Aa", "Bb"]);
});

test("related records that are too large for one batch come after their targets, and a circle stays whole", () => {
  expect(cut({ a: "b", b: "c", c: "d", d: "c" }, 5 * BATCH_BYTES)).toEqual(["dc", "b", "a"]);
});

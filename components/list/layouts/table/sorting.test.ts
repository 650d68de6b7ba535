import { expect, test } from "vitest";
import { limits } from "@/lib/limits";
import { sortedBy, toggleSort } from "./sorting";

test.each([
  ["", false, "grams"],
  ["grams", false, "-grams"],
  ["-grams", false, ""],
  ["lid", false, "grams"],
  ["lid,grams", false, "-grams"],
  ["lid", true, "lid,grams"],
  ["grams, lid", true, "-grams,lid"],
  ["lid,-grams", true, "lid"],
])("a click on Grams in the sort %j, with Shift %s, gives %j", (sort, withShift, expected) => {
  expect(toggleSort(sort, "grams", withShift, "name")).toBe(expected);
});

test("the model's own sort can be turned round, and a key too many drops the first", () => {
  expect(toggleSort("-grams", "grams", false, "-grams")).toBe("grams");
  const keys = Array.from({ length: limits.sortKeys }, (_, index) => `key${index}`);
  expect(toggleSort(keys.join(), "grams", true, "")).toBe([...keys.slice(1), "grams"].join());
});

test("a heading has a rank only among several", () => {
  expect(sortedBy("grams", "grams")).toEqual({ direction: "ascending" });
  expect(sortedBy("lid,-grams", "grams")).toEqual({ direction: "descending", rank: 2 });
  expect(sortedBy("lid", "grams")).toBeUndefined();
});

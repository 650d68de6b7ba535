import { expect, it } from "vitest";
import { localeFor } from "@/lib/i18n/locale";
import type { Pivot } from "@/lib/records/summaries/pivot";
import { gridsOf } from "./grid";
import { partsOf } from "./drawing/marks";

const sum = (amount: number) => ({ count: 1, totals: { "sum:n": amount } });
const heading = (name: string, filter: string | null = `x = "${name}"`) => ({
  ...{ value: name, label: name, filter, ...sum(0) },
  before: { value: name, filter, ...sum(0) },
});

const pivot: Pivot = {
  rows: [heading("row")],
  columns: [heading("a"), heading("b"), heading("Other", null)],
  cells: [5, -2, 3].map((amount, column) => ({ row: 0, column, ...sum(amount), before: sum(1) })),
  total: sum(6),
  filterBefore: "then",
};

const [{ rows }] = gridsOf({ model: "m", type: "bar", total: "sum:n", filter: "p or q" }, pivot, {
  locale: localeFor(["en"], "en", "UTC"),
  periodLabels: (label) => ({ label }),
  addressOf: String,
});

it("leads from a cell to its records in either year, and nowhere if no filter finds them", () => {
  expect(rows[0].cells.map(({ href, before }) => [href, before?.href])).toEqual([
    ['(p or q) and x = "row" and x = "a"', 'then and x = "row" and x = "a"'],
    ['(p or q) and x = "row" and x = "b"', 'then and x = "row" and x = "b"'],
    [undefined, undefined],
  ]);
});

it("stacks each year apart, and losses below the axis", () => {
  const drawn = (isStacked: boolean) =>
    partsOf(rows[0], isStacked).map(({ lane, from, to }) => `${lane}: ${from}…${to}`);
  expect(drawn(true)).toEqual(["0: 0…1", "1: 0…5", "0: 1…2", "1: 0…-2", "0: 2…3", "1: 5…8"]);
  expect(drawn(false)).toEqual(["0: 0…1", "1: 0…5", "2: 0…1", "3: 0…-2", "4: 0…1", "5: 0…3"]);
});

import fc from "fast-check";
import { expect, it } from "vitest";
import { catalog, scopeOf, treeOf } from "../conditions.fixtures";
import { carriedCurrency, carriedDisplay, displayFor } from "./number-display";
import { readValue } from "./read-value";
import { signsAfter, typesIn, withHourlyRates } from "./types";
import { writeValue } from "./value";

const read = (formula: string, model = "task") => readValue(formula, scopeOf(model), "UTC");
const typeOf = typesIn(catalog, { subject: "task" });

it.each([
  ["hours * kind.rate", "path path"],
  ['name & " " & project.name & "!"', "path space path text"],
  ["hours * (1 + points / 100) - -2.5", "path chain number"],
  ["round(hours, 2) + sum(project.tasks[kind.billable], hours * rate)", "call call"],
  ['if(hours > 1, "long", "short")', "call"],
  ["length(name) + round(hours)", "formula formula"],
])("reads %s into parts, and writes it back", (formula, kinds) => {
  expect(
    read(formula)
      .terms.map(({ operand }) => operand.kind)
      .join(" "),
  ).toBe(kinds);
  expect(writeValue(read(formula))).toBe(formula);
});

it("loses nothing, however parts and text are nested", () => {
  const { formula } = fc.letrec<{ formula: string }>((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(
        "hours",
        "kind.rate",
        "2",
        "-1.50",
        '" "',
        "'a\"b'",
        "gone",
        "(hours > 1)",
        "-hours",
        "today()",
      ),
      fc.tuple(tie("formula"), fc.constantFrom(..."+-*/&"), tie("formula")).map((parts) => parts.join(" ")),
      tie("formula").map((inner) => `(${inner})`),
      tie("formula").map((inner) => `abs(${inner})`),
      tie("formula").map((inner) => `round(${inner}, 2)`),
      tie("formula").map((inner) => `sum(project.tasks[points > 1], ${inner})`),
    ),
  }));
  fc.assert(
    fc.property(formula, (text) => void expect(treeOf(writeValue(read(text)))).toEqual(treeOf(text))),
    { numRuns: 200 },
  );
});

it("offers the signs that a value's type has", () => {
  const after = (formula: string) => signsAfter(typeOf, read(formula).terms).join(" ");
  expect(["hours", "project.due", "name", "kind", "name & hours"].map(after)).toEqual([
    "+ - * / &",
    "+ - &",
    "&",
    "&",
    "& + - * /",
  ]);
});

it("takes a duration times a price as a price by the hour", () => {
  const built = (formula: string) => writeValue(withHourlyRates(typeOf, read(formula)));
  expect(built("took * rate")).toBe("in_hours(took) * rate");
  expect(built("fee + kind.rate * took")).toBe("fee + kind.rate * in_hours(took)");
  expect(built("took * 2")).toBe("took * 2");
});

it.each([
  ["task", "hours * kind.rate", { currency: "EUR", scale: 2 }],
  ["task", "rate * (1 + margin) / 3", { currency: "EUR", scale: 2 }],
  ["task", "in_hours(took) * fee", { currency: "USD", scale: 2 }],
  ["task", "round(hours * rate, 0)", { currency: "EUR", scale: 0 }],
  ["task", "if(points > 1, rate, 0)", { currency: "EUR", scale: 2 }],
  ["task", "rate / kind.rate", {}],
  ["task", "rate + fee", {}],
  ["task", "hours * 0.001", {}],
  ["task", "kind.rate", {}],
  ["project", "avg(tasks, rate)", { currency: "EUR", scale: 2 }],
  ["project", "sum(tasks[kind.billable], hours * kind.rate)", { currency: "EUR", scale: 2 }],
  ["project", "avg(tasks, points)", { scale: 2 }],
  ["project", "avg(tasks, margin)", { percent: true, scale: 4 }],
  ["project", "count(tasks[rate > 1])", {}],
])("shows %s's %s as %o", (model, formula, display) => {
  expect(displayFor(catalog, model, formula)).toEqual(display);
});

it("carries a format along with the formula, until the user sets another", () => {
  const field = {
    key: "cost",
    type: "computed" as const,
    formula: "hours * rate",
    currency: "EUR",
    scale: 2,
  };
  const after = (own: object) => ({
    ...field,
    ...own,
    ...carriedDisplay(catalog, "task", { ...field, ...own }, "hours * fee"),
  });
  expect(after({})).toMatchObject({ currency: "USD", scale: 2 });
  expect(after({ scale: 4 })).toMatchObject({ currency: "USD", scale: 4 });
  expect(after({ currency: "PLN" })).toMatchObject({ currency: "PLN" });
});

it("gives a decimal the currency of its default, unless it has its own", () => {
  const carried = (own: object, formula?: string) =>
    carriedCurrency(catalog, "task", { key: "price", type: "decimal", ...own }, formula);
  expect(carried({}, "kind.rate")).toEqual({ currency: "EUR" });
  expect(carried({ defaultFormula: "kind.rate", currency: "EUR" }, "fee")).toEqual({ currency: "USD" });
  expect(carried({ defaultFormula: "kind.rate", currency: "EUR" })).toEqual({});
  expect(carried({ currency: "PLN" }, "kind.rate")).toEqual({});
  expect(carried({ type: "integer" }, "kind.rate")).toEqual({});
});

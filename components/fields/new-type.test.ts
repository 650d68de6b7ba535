import { Barcode, Star } from "lucide-react";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { type FieldTypeName, fieldTypes } from "@/lib/fields";
import { type FieldType, invalid } from "@/lib/fields/field-type";
import { textType } from "@/lib/fields/text";
import { digitsOf } from "@/lib/json";
import { summarize } from "@/lib/records/summaries";
import { admin, column, createMany, define, defineFields, english, useSite } from "@/testing/site";
import { badCells, exported, importInto } from "@/testing/transfer";
import { groupings } from "../charts/choices";
import { operatorsOf, type Row, withTyped } from "../conditions/edits";
import { writeCondition } from "../conditions/write-condition";
import { loadChips } from "../list/filters/chips";
import { fieldUi } from ".";
import { TextBox } from "./basics";
import { type FieldUi, rangeFilters, textFilters } from "./field-ui";

/** Follows "Adding a field type" in docs/architecture.md for two types that nothing else has heard of. */

const postcode = textType(6, (text) => /^\d\d-\d{3}$/.test(text) || invalid("not_text"));

const rating: FieldType<{ stars?: number }, number> = {
  kind: "integer",
  groupable: true,
  settings: { stars: { kind: "integer", min: 1, max: 10 } },
  parse(input, { stars = 5 }) {
    const value = Number(digitsOf(input));
    if (!Number.isInteger(value)) invalid("not_integer");
    return value <= stars ? value : invalid("too_large", { max: stars });
  },
  format: (value) => "★".repeat(value),
  toText: String,
  fromText: Number,
};

const inputs: Record<string, FieldUi<unknown>> = {
  postcode: { icon: Barcode, Input: TextBox, filters: textFilters },
  rating: { icon: Star, Input: TextBox, filters: rangeFilters },
};

useSite();

beforeAll(() => {
  Object.assign(fieldTypes, { postcode, rating });
  Object.assign(fieldUi, inputs);
});

// Test files share their modules.
afterAll(() => {
  for (const name of Object.keys(inputs)) {
    Reflect.deleteProperty(fieldTypes, name);
    Reflect.deleteProperty(fieldUi, name);
  }
});

describe.each([
  // A part of a postcode is no postcode, and 7 is a rating only by the field's setting.
  { type: "postcode", settings: {}, low: "00-950", high: "31-042", bad: "1", filter: ["contains", "31-"] },
  { type: "rating", settings: { stars: 10 }, low: 2, high: 9, bad: "11", filter: ["greater", "7"] },
] as const)("a new type, $type", ({ type, settings, low, high, bad, filter: [operator, typed] }) => {
  const field = { key: "x", type, ...settings };
  const rowOf = async (filter: string) => (await loadChips(admin, type, filter, english)).parts[0] as Row;

  beforeAll(async () => {
    await defineFields(type, field);
    await createMany(type, [{ x: low }, { x: high }, { x: high }]);
  });

  it("is filtered by what is typed in a chip, and the chip is read back", async () => {
    const { subject } = await rowOf("x = null");
    const row: Row = { kind: "comparison", subject, operator: "empty" };
    expect(operatorsOf(row)).toEqual([...inputs[type].filters, "empty", "filled"]);
    const filter = writeCondition(withTyped({ ...row, operator }, typed, english));
    expect(await column(type, "x", { filter })).toEqual([high, high]);
    const chip = await rowOf(filter);
    expect([chip.operator, String(chip.value)]).toEqual([operator, typed]);
  });

  it("is offered for a chart, saved in one, and counted", async () => {
    const { subject } = await rowOf("x = null");
    expect(groupings(subject, "bar")).toEqual(subject);
    await define({ key: type, views: [{ key: "spread", chart: { type: "bar", by: "x" } }] });
    const { groups } = await summarize(admin, type, { by: "x" });
    expect(Object.fromEntries(groups.map(({ value, count }) => [value, count]))).toEqual({
      [low]: 1,
      [high]: 2,
    });
  });

  it.each(["csv", "xlsx", "jsonl"] as const)("is exported to %s, and imported from that", async (format) => {
    const copy = `${type}_${format}`;
    await defineFields(copy, field);
    await importInto(copy, await exported(type, { format, fields: ["x"] }));
    expect(await column(copy, "x", { sort: "x" })).toEqual([low, high, high]);
  });

  it("checks each imported cell, also as a column of a new model", async () => {
    const options = { isNew: true, columns: { A: { type: type as FieldTypeName } } };
    expect(await badCells(importInto(`${type}_new`, `x\n${low}\n${bad}\n`, options))).toEqual([
      expect.stringMatching(/^A3 x: /),
    ]);
    await importInto(`${type}_new`, `x\n${low}\n`, options);
    expect(await column(`${type}_new`, "x")).toEqual([low]);
  });
});

it("totals a new type whose kind is a number", async () => {
  await define({ key: "rating", views: [{ key: "sum", chart: { type: "number", total: "sum:x" } }] });
  const { groups } = await summarize(admin, "rating", { totals: ["sum:x"] });
  expect(groups[0].totals).toEqual({ "sum:x": 20 });
});

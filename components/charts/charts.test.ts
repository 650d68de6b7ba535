import { expect, it } from "vitest";
import type { FieldTypeName } from "@/lib/fields";
import { localeFor } from "@/lib/i18n/locale";
import type { Chart } from "@/lib/models/views";
import type { FieldView } from "@/lib/records/describe/field-view";
import { readChart, writeChart } from "./chart-text";
import { settled } from "./choices";
import { figuresOf } from "./figures";
import { timeAxis } from "./periods";

const field = (key: string, valueType: FieldTypeName, settings = {}) =>
  ({ key, valueType, settings, targets: [] }) as unknown as FieldView;

it.each<Chart>([
  { type: "number" },
  { type: "number", total: "avg:hours" },
  { type: "bar", by: "status", total: "sum:hours" },
  { type: "line", by: "month", period: "week" },
  { type: "pivot", by: "a.b", split: "split", splitPeriod: "year", stacked: true, compare: "year" },
])("reads %j back from an address", (chart) => {
  expect(readChart(writeChart(chart))).toEqual(chart);
});

it("keeps what still fits when the kind of chart changes", () => {
  const fields = [field("name", "text"), field("due", "date"), field("status", "choice", { options: [] })];
  expect(settled({ type: "bar" }, fields)).toEqual({ type: "bar", by: "status" });
  expect(settled({ type: "line", by: "status", total: "sum:a" }, fields)).toEqual({
    type: "line",
    by: "due",
    period: "month",
    total: "sum:a",
  });
  expect(settled({ type: "bar", by: "name", period: "day" }, fields)).toEqual({ type: "bar", by: "name" });
  expect(settled({ type: "bar" }, [field("notes", "longText")])).toEqual({ type: "number" });
});

it("fills in the periods without records", () => {
  expect(timeAxis(["2024-10-01", "2025-04-01"], "quarter")).toEqual([
    { day: "2024-10-01" },
    { day: "2025-01-01" },
    { day: "2025-04-01" },
  ]);
});

it("keeps the real months beside a date that is far off, on either side", () => {
  expect(timeAxis(["1900-01-01", "2026-01-01", "2026-03-01", "2062-02-01"], "month")).toEqual([
    { day: "1900-01-01" },
    { day: "1900-02-01", until: "2025-12-01" },
    { day: "2026-01-01" },
    { day: "2026-02-01" },
    { day: "2026-03-01" },
    { day: "2026-04-01", until: "2062-01-01" },
    { day: "2062-02-01" },
  ]);
  expect(timeAxis(["0001-01-01", "9999-12-31"], "day")).toHaveLength(3);
});

it.each([
  [
    "sum:a",
    field("a", "decimal", { currency: "EUR" }),
    "12345678901234567890.5",
    "€12,345,678,901,234,567,890.50",
  ],
  ["avg:a", field("a", "integer"), "2.6666666666666667", "2.67"],
  ["avg:a", field("a", "decimal", { percent: true }), "0.123456", "12.3%"],
  ["sum:a", field("a", "duration"), 5400, "1 hr 30 min"],
  ["max:a", field("a", "integer", { ungrouped: true }), 2024, "2024"],
  ["min:a", field("a", "integer"), null, undefined],
])("words the figure %s of %j", (total, totalled, value, text) => {
  const figures = figuresOf({ model: "m", type: "number", total, totalled }, localeFor(["en"], "en", "UTC"));
  expect(figures.of({ value: null, filter: "", count: 1, totals: { [total]: value } })?.text).toBe(text);
});

import {
  type CalendarDate,
  parseDate,
  startOfMonth,
  startOfWeek,
  startOfYear,
} from "@internationalized/date";
import { describe, expect, it } from "vitest";
import { fieldTypes } from "@/lib/fields";
import { fixtures, type WrittenType } from "@/lib/fields/types.fixtures";
import { describeModel } from "@/lib/records/describe";
import { summarize } from "@/lib/records/summary";
import { admin, column, createMany, defineFields, english, useSite } from "@/testing/site";
import { fieldUi } from "../fields";
import {
  alternativesOf,
  narrowed,
  operandField,
  writeAlternatives,
  writeCondition,
  writeFilter,
} from "./chips";
import { type DatePreset, datePresets, writePreset } from "./date-presets";
import { readChips } from "./read-chips";

useSite();

const FINDS_ITSELF = ["is", "contains", "startsWith", "mentions", "anyOf", "atMost", "atLeast", "filled"];

describe.each(Object.keys(fixtures) as WrittenType[])("a chip on %s", (type) => {
  it("filters by each of its operators, and is read back from the address", async () => {
    const { settings, values } = fixtures[type];
    const key = type.toLowerCase();
    await defineFields(key, { key: "x", type, ...settings });
    const stored = type === "json" ? "text" : values[0];
    await createMany(key, [{ x: stored }]);
    const { fields } = await describeModel(admin, key, english);

    for (const operator of [
      ...fieldUi[type].filters.filter((name) => name !== "within"),
      "empty",
      "filled",
    ] as const) {
      const takes = operandField(fields[0], operator).valueType;
      const value =
        operator === "empty" || operator === "filled"
          ? undefined
          : takes === "multiChoice"
            ? [stored]
            : [stored].flat()[0];
      const filter = writeCondition(fields[0], operator, value);
      expect(await column(key, "x", { filter }), filter).toEqual(
        FINDS_ITSELF.includes(operator) ? [stored] : [],
      );
      const [{ condition }] = readChips(filter, fields, "UTC");
      expect(condition).toEqual({ field: "x", operator, value: type === "decimal" && value ? "-5" : value });
    }
  });
});

it("keeps a part that it cannot edit whole, however often it is rewritten", () => {
  const filter = "(a = 1 or b = 2) and not (c and d) and (e) = (f)";
  const chips = readChips(filter, [], "UTC");
  expect(chips.map(({ formula }) => formula)).toEqual(["a = 1 or b = 2", "not (c and d)", "(e) = (f)"]);
  expect(writeFilter(chips)).toBe(filter);
});

it("narrows a filter without changing what it meant", () => {
  expect(narrowed("a=1or b=2", "c")).toBe("(a=1or b=2) and c");
  expect(narrowed("floor > 1", "c")).toBe("floor > 1 and c");
  expect(narrowed(null, "c")).toBe("c");
});

it("shows a chart's period as conditions, in the site's time zone", async () => {
  await defineFields("visit", { key: "at", type: "datetime" });
  await createMany("visit", [{ at: "2025-01-10T12:00:00Z" }]);
  const { fields } = await describeModel(admin, "visit", english);
  const { groups } = await summarize(admin, "visit", { by: "at", period: "month" });
  expect(readChips(groups[0].filter, fields, "Europe/Warsaw").map(({ condition }) => condition)).toEqual([
    { field: "at", operator: "atLeast", value: "2024-12-31T23:00:00.000Z" },
    { field: "at", operator: "less", value: "2025-01-31T23:00:00.000Z" },
  ]);
});

it("writes a year in a chip as its cell does", async () => {
  await defineFields("vintage", { key: "year", type: "integer", ungrouped: true });
  const { fields } = await describeModel(admin, "vintage", english);
  expect(fieldTypes.integer.format(2024, operandField(fields[0], "is").settings, english)).toBe("2024");
});

it("reads and/or groups back as they were written, with a formula for any term that is one", async () => {
  await defineFields("grouped", { key: "n", type: "integer" }, { key: "due", type: "date" });
  await createMany("grouped", [{ n: 1 }, { n: 2 }, { n: 3 }, { n: 4 }, { n: 5 }]);
  const { fields } = await describeModel(admin, "grouped", english);
  const filter = `(n = 1 or n > 2 and (n * 2 = 8 or n * 2 = 4) or ${writePreset("due", "today")} and n = 5) and n < 9`;

  const [group, single] = readChips(filter, fields, "UTC");
  expect(alternativesOf(group).map((terms) => terms.map(({ condition }) => condition?.operator))).toEqual([
    ["is"],
    ["greater", undefined],
    ["within", "is"],
  ]);
  expect(single.alternatives).toBeUndefined();
  expect(writeFilter([group, single])).toBe(filter);
  expect(`${writeAlternatives(alternativesOf(group))} and n < 9`).toBe(filter);
  expect(await column("grouped", "n", { filter })).toEqual([1, 4]);
});

describe("date presets", () => {
  type Days = [first: CalendarDate, after: CalendarDate];

  function daysOf(now: CalendarDate): Record<DatePreset, Days> {
    const span = (start: CalendarDate, unit: string, from: number, length = 1): Days => [
      start.add({ [unit]: from }),
      start.add({ [unit]: from + length }),
    ];
    const [week, month, year] = [startOfWeek(now, "en-GB"), startOfMonth(now), startOfYear(now)];
    const quarter = month.subtract({ months: (now.month - 1) % 3 });
    return {
      ...{ today: span(now, "days", 0), yesterday: span(now, "days", -1), tomorrow: span(now, "days", 1) },
      ...{ past7Days: span(now, "days", -6, 7), past30Days: span(now, "days", -29, 30) },
      ...{ next7Days: span(now, "days", 0, 7), next30Days: span(now, "days", 0, 30) },
      ...{
        thisWeek: span(week, "weeks", 0),
        lastWeek: span(week, "weeks", -1),
        nextWeek: span(week, "weeks", 1),
      },
      ...{
        thisMonth: span(month, "months", 0),
        lastMonth: span(month, "months", -1),
        nextMonth: span(month, "months", 1),
      },
      ...{ thisQuarter: span(quarter, "months", 0, 3), lastQuarter: span(quarter, "months", -3, 3) },
      ...{ thisYear: span(year, "years", 0), lastYear: span(year, "years", -1) },
      ...{ beforeToday: span(now, "years", -9, 9), afterToday: span(now.add({ days: 1 }), "years", 0, 9) },
    };
  }

  it("find their days, in a date and in a date and time, whatever day it is", async () => {
    await defineFields("diary", { key: "day", type: "date" }, { key: "at", type: "datetime" });
    const first = parseDate("2022-12-25");
    const days = Array.from({ length: 760 }, (_, index) => first.add({ days: index }).toString());
    await createMany(
      "diary",
      days.map((day) => ({ day, at: `${day}T23:59:59Z` })),
    );
    // A Monday that begins a year, a leap day, and a Sunday that ends a quarter.
    for (const [key, now] of [
      ["day", "2024-01-01"],
      ["at", "2024-02-29"],
      ["day", "2024-03-31"],
    ]) {
      for (const [preset, [from, after]] of Object.entries(daysOf(parseDate(now)))) {
        const filter = writePreset(key, preset as DatePreset).replaceAll("today()", `date("${now}")`);
        const { groups } = await summarize(admin, "diary", { filter, totals: ["min:day", "max:day"] });
        const wanted = days.filter((day) => day >= from.toString() && day < after.toString());
        expect(Object.values(groups[0].totals), `${preset} on ${now}`).toEqual([wanted[0], wanted.at(-1)]);
      }
    }
  });

  it("are each one chip, beside others", async () => {
    const { fields } = await describeModel(admin, "diary", english);
    const chips = readChips(
      datePresets.map((preset) => writePreset("at", preset)).join(" and "),
      fields,
      "UTC",
    );
    expect(chips.map(({ condition }) => condition?.value)).toEqual(datePresets);
    expect(readChips(writeFilter(chips), fields, "UTC")).toEqual(chips);
  });
});

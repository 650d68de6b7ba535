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
import { describeVocabulary } from "@/lib/records/describe/formulas";
import { summarize } from "@/lib/records/summaries";
import { add, reads, text, to, userWith } from "@/testing/grants";
import { admin, column, createMany, define, defineFields, english, useSite } from "@/testing/site";
import { allOf, rowsOf, valueField } from "../../conditions/condition";
import { type DatePreset, datePresets, writePreset } from "../../conditions/date-presets";
import { type Row, withValue } from "../../conditions/edits";
import { writeCondition } from "../../conditions/write-condition";
import { fieldUi } from "../../fields";
import { loadChips } from "./chips";

useSite();

const chipsOf = async (model: string, filter: string, actor = admin) =>
  (await loadChips(actor, model, filter, english)).parts as Row[];

const FINDS_ITSELF = [
  "is",
  "contains",
  "startsWith",
  "matches",
  "mentions",
  "anyOf",
  "atMost",
  "atLeast",
  "filled",
];

describe.each(Object.keys(fixtures) as WrittenType[])("a chip on %s", (type) => {
  it("filters by each of its operators, and is read back from the address", async () => {
    const { settings, values } = fixtures[type];
    const key = type.toLowerCase();
    await defineFields(key, { key: "x", type, ...settings });
    const stored = type === "json" ? "text" : values[0];
    await createMany(key, [{ x: stored }]);
    const [{ subject }] = await chipsOf(key, "x = null");

    for (const operator of [
      ...fieldUi[type].filters.filter((name) => name !== "within"),
      "empty",
      "filled",
    ] as const) {
      const takes = valueField(subject, operator).valueType;
      const value =
        operator === "empty" || operator === "filled"
          ? undefined
          : takes === "multiChoice"
            ? [stored]
            : operator === "matches"
              ? "[a-z]"
              : [stored].flat()[0];
      const filter = writeCondition(withValue({ kind: "comparison", subject, operator }, value));
      expect(await column(key, "x", { filter }), filter).toEqual(
        FINDS_ITSELF.includes(operator) ? [stored] : [],
      );
      const [chip] = await chipsOf(key, filter);
      expect({ operator: chip.operator, value: chip.value }).toEqual({
        operator,
        value: type === "decimal" && value ? "-5" : value,
      });
    }
  });
});

it("shows a chart's period as days", async () => {
  await defineFields("visit", { key: "at", type: "datetime" });
  await createMany("visit", [{ at: "2025-01-10T12:00:00Z" }]);
  const { groups } = await summarize(admin, "visit", { by: "at", period: "month" });
  expect(await chipsOf("visit", groups[0].filter)).toMatchObject([
    { operator: "atLeast", value: "2025-01-01" },
    { operator: "less", value: "2025-02-01" },
  ]);
});

it("writes a year in a chip as its cell does", async () => {
  await defineFields("vintage", { key: "year", type: "integer", ungrouped: true });
  const [{ subject, value }] = await chipsOf("vintage", "year = 2024");
  expect(fieldTypes.integer.format(value, valueField(subject, "is").settings, english)).toBe("2024");
});

it("keeps alternatives together as one chip, with a formula for any row that is one", async () => {
  await defineFields("grouped", { key: "n", type: "integer" }, { key: "due", type: "date" });
  const either = `n = 1 or (n > 2 and n * 2 = 8) or (${writePreset("due", "today")} and n = 5)`;
  const chips = await chipsOf("grouped", `(${either}) and n < 9`);
  expect(chips.map((chip) => rowsOf(chip).map((row) => (row as Row).operator))).toEqual([
    ["is", "greater", undefined, "within", "is"],
    ["less"],
  ]);
  expect(writeCondition(allOf(chips))).toBe(`(${either}) and n < 9`);
  expect(await chipsOf("grouped", either)).toHaveLength(1);
});

it("tells a restricted user only of the models, fields and records that they may read", async () => {
  await define(
    { key: "vault", fields: [text("code")] },
    { key: "town", fields: [text("name")] },
    { key: "client", fields: [text("name"), text("secret"), to("vault"), to("town")] },
    { key: "sale", fields: [to("client")] },
    { key: "audit", fields: [to("sale", { reverse: "audits" })] },
  );
  const [near, far] = [await add("town", { name: "Near" }), await add("town", { name: "Far" })];
  const { actor: clerk } = await userWith([
    reads("sale"),
    reads("client", { hide: ["secret"] }),
    reads("town", { where: 'name = "Near"' }),
  ]);

  const described = await describeVocabulary(clerk, "sale", english);
  const keys = described.map(({ key, fields, related }) => [
    key,
    [...fields, ...related].map((field) => field.key),
  ]);
  expect(Object.fromEntries(keys)).toEqual({
    sale: ["client"],
    $user: ["name", "email"],
    client: ["name", "vault", "town", "@sale[client = $record]"],
    town: ["name", "@client[town = $record]"],
  });
  const filter = `client.town = "${near}" and client.town != "${far}" and client.secret = "x"`;
  expect(await chipsOf("sale", filter, clerk)).toMatchObject([
    { subject: [{ label: "Client" }, { label: "Town" }], value: { title: "Near" } },
    { value: { title: null } },
    { kind: "formula" },
  ]);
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
      past12Months: span(month, "months", -11, 12),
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
    const filter = datePresets.map((preset) => writePreset("at", preset)).join(" and ");
    const chips = await chipsOf("diary", filter);
    expect(chips.map(({ value }) => value)).toEqual(datePresets);
    expect(writeCondition(allOf(chips))).toBe(filter);
  });
});

import { beforeAll, expect, it } from "vitest";
import { outcome, reads, text, to, userWith } from "../../../testing/grants";
import { gridOf } from "../../../testing/sheets";
import { admin, createMany, define, list, useSite } from "../../../testing/site";
import { localeFor } from "../../i18n/locale";
import { exportPivot, type PivotExportRequest } from "../../transfer/export/pivot";
import { type Heading, pivot, type PivotRequest } from "./pivot";
import { filterOfYearBefore } from "./year-before";

useSite();

const english = localeFor(["en"], "en", "UTC");
const read = (request: PivotRequest, actor = admin) => pivot(actor, "deal", request, english);
const years = (headings: Heading[]) =>
  headings.map(({ label, count, before }) => [label, count, before?.count]);
const csv = async (request: PivotExportRequest, actor = admin) =>
  String((await exportPivot(actor, "deal", request, english)).contents)
    .trim()
    .split("\r\n");

beforeAll(async () => {
  await define(
    { key: "tag", fields: [text("name")] },
    { key: "shop", fields: [text("name"), text("town")] },
    {
      key: "deal",
      fields: [
        to("shop"),
        text("code"),
        { key: "tags", type: "references", to: "tag" },
        { key: "day", type: "date" },
        { key: "at", type: "datetime" },
        { key: "hands", type: "integer" },
        { key: "net", type: "decimal", scale: 2, currencyFormula: "code" },
      ],
    },
  );
  const [a, b, c] = await createMany("tag", [{ name: "A" }, { name: "B" }, { name: "C" }]);
  const [east, west, gone] = await createMany("shop", [
    { name: "East", town: "=1+1" },
    { name: "West", town: "007" },
    { name: "Gone", town: "Ur" },
  ]);
  await createMany("deal", [
    { shop: gone, day: "2024-01-10", hands: 7, net: "1", code: "EUR" },
    { shop: east, day: "2024-02-29", hands: 5, net: "2", code: "EUR", at: "2024-02-29T20:00:00Z" },
    { shop: east, day: "2024-03-01", hands: 5, net: "4", code: "PLN" },
    {
      shop: east,
      day: "2025-02-27",
      hands: 1,
      net: "8",
      code: "EUR",
      tags: [a, b, c],
      at: "2025-03-01T01:00:00Z",
    },
    { shop: east, day: "2025-02-28", hands: 2, net: "16", code: "PLN", tags: [a, b] },
    { shop: west, day: "2025-03-01", hands: 6, net: "32", code: "EUR", tags: [a] },
  ]);
});

it("has true totals where the cells do not add up", async () => {
  const table = await read({
    by: "shop.town",
    split: "tags",
    totals: ["avg:hands"],
    filter: "tags != null",
    splitLimit: 1,
  });
  const figures = (all: Heading[]) =>
    all.map(({ label, count, totals }) => [label, count, totals["avg:hands"]]);
  expect(table).toMatchObject({ by: { label: "Shop → Town", overlaps: false }, split: { overlaps: true } });
  expect(figures(table.rows)).toEqual([
    ["007", 1, "6"],
    ["=1+1", 2, "1.5"],
  ]);
  expect(figures(table.columns)).toEqual([
    ["A", 3, "3"],
    ["Other", 2, "1.5"],
  ]);
  expect(table.cells.map(({ row, column, count }) => [row, column, count].join())).toEqual([
    "0,0,1",
    "1,0,2",
    "1,1,2",
  ]);
  expect(table.total).toEqual({ count: 3, totals: { "avg:hands": "3" } });
});

it("puts the year before beside each period, and does not draw it into the future", async () => {
  expect(years((await read({ by: "day", compare: "year" })).rows)).toEqual([
    ["2024-01", 1, 0],
    ["2024-02", 1, 0],
    ["2024-03", 1, 0],
    ["2025-01", 0, 1],
    ["2025-02", 2, 1],
    ["2025-03", 1, 1],
  ]);
});

it("moves the filter's range, with the leap day, and keeps a group that had records only then", async () => {
  const filter = 'day >= "2025-01-01" and day <= "2025-02-28"';
  const table = await read({ by: "shop", filter, compare: "year" });
  expect(years(table.rows)).toEqual([
    ["East", 2, 1],
    ["Gone", 0, 1],
  ]);
  expect((await list("deal", { filter: table.filterBefore })).items).toHaveLength(2);
  expect(years((await read({ by: "shop", filter, compare: "year", limit: 1 })).rows)).toEqual([
    ["East", 2, 1],
    ["Other", 0, 1],
  ]);
  expect((await read({ filter: "year(day) = 2025", compare: "year" })).total).toMatchObject({
    before: { count: 3 },
  });
  expect((await read({ by: "shop", filter: "day != null", compare: "year" })).filterBefore).toBeUndefined();
});

it("compares days and weeks with the same weekdays", async () => {
  const days = async (period: "day" | "week") =>
    (
      await read({ by: "day", period, filter: "year(day) = 2025 and month(day) > 1", compare: "year" })
    ).rows.map(({ value, before }) => [value, before?.value, before?.count]);
  expect(await days("day")).toEqual([
    ["2025-02-27", "2024-02-29", 1],
    ["2025-02-28", "2024-03-01", 1],
    ["2025-03-01", "2024-03-02", 0],
  ]);
  expect(await days("week")).toEqual([["2025-02-24", "2024-02-26", 2]]);
});

it("counts both years in the reader's time zone", async () => {
  const months = async (readsTimesIn: string) =>
    years(
      (await read({ by: "at", filter: "year(at) = 2025", compare: "year" }, { ...admin, readsTimesIn })).rows,
    );
  expect(await months("Asia/Tokyo")).toEqual([["2025-03", 1, 1]]);
  expect(await months("America/New_York")).toEqual([["2025-02", 1, 1]]);
  expect(await months("UTC")).toEqual([
    ["2025-02", 0, 1],
    ["2025-03", 1, 0],
  ]);
});

it.each([
  ['(day) > "2028-02-28" or n = 1', '((day) >= "2027-03-01") or n = 1'],
  ['not (day = "2025-02-28")', 'not (day >= "2024-02-28" and day < "2024-03-01")'],
  ["sale.day >= today() - 7", "add_months(sale.day, 12) >= today() - 7"],
  ["count(lines[day < $record.day + 1]) > 0", "count(lines[day < add_months($record.day, 12) + 1]) > 0"],
  ["day != null and day > sale.day and max(lines, day) < today()", undefined],
])("moves %s", (filter, moved) => {
  expect(filterOfYearBefore(filter, (path) => path.endsWith("day"))).toBe(moved);
});

it("exports a line for each currency, with text as text", async () => {
  const request = { by: "shop.town", split: "day", period: "year", totals: ["sum:net"], limit: 1 } as const;
  expect(await csv({ ...request, totals: [...request.totals] })).toEqual([
    "Shop → Town,Currency,2024,2025,Total",
    "'=1+1,EUR,2.00,8.00,10.00",
    "'=1+1,PLN,4.00,16.00,20.00",
    "Other,EUR,1.00,32.00,33.00",
    "Total,EUR,3.00,40.00,43.00",
    "Total,PLN,4.00,16.00,20.00",
  ]);
  expect(
    await csv({ totals: ["avg:hands"], filter: "year(day) = 2025", compare: "year", locale: "de" }),
  ).toEqual([";Total;Total · Year before", "Total;3;5,666667"]);
});

it("writes a workbook whose names are text and whose figures are numbers", async () => {
  const request = { by: "shop.town", totals: ["sum:hands"], format: "xlsx" } satisfies PivotExportRequest;
  const grid = await gridOf((await exportPivot(admin, "deal", request, english)).contents);
  expect(grid.slice(1)).toEqual([
    ["=1+1", "number 13"],
    ["Ur", "number 7"],
    ["007", "number 6"],
    ["Total", "number 26"],
  ]);
});

it("exports only what a grant to export covers", async () => {
  const { actor: reader } = await userWith([reads("deal")]);
  expect(await outcome(exportPivot(reader, "deal", {}, english))).toMatch(/^403/);
  const { actor } = await userWith([
    reads("deal"),
    { model: "deal", actions: ["read", "export"], where: "hands > 5" },
  ]);
  expect(await csv({ by: "day", period: "year" }, actor)).toEqual([
    "Day,Total",
    "2024,1",
    "2025,1",
    "Total,2",
  ]);
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type FieldTypeName, fieldTypes, parseValue } from "../fields";
import { localeFor } from "./locale";
import { word } from "./messages";
import { formatNumber } from "./numbers";

const TAGS = "en-US en-GB pl de de-AT de-CH es es-MX fr fr-CH ar ar-EG ar-SA ar-MA".split(" ");
const localeOf = (tag: string) => localeFor([tag], "en", "Asia/Riyadh");

function read(type: FieldTypeName, text: string, tag: string, settings = {}) {
  return parseValue({ type, settings }, fieldTypes[type].fromText(text, settings, localeOf(tag)), "UTC");
}

const minutes = fc
  .integer({ min: 0, max: 60_000_000 })
  .map((count) => new Date(count * 60_000).toISOString());
const amounts = fc.stringMatching(/^-?[1-9]\d{0,15}\.\d{2}$/);

const VALUES: [FieldTypeName, object, fc.Arbitrary<unknown>][] = [
  ["integer", {}, fc.maxSafeInteger()],
  ["decimal", {}, fc.stringMatching(/^-?[1-9]\d{0,15}(\.\d{1,25})?$/)],
  ["decimal", { currency: "USD" }, amounts],
  ["decimal", { currency: "EGP" }, amounts],
  ["decimal", { percent: true }, amounts],
  ["date", {}, minutes.map((instant) => instant.slice(0, 10))],
  ["time", {}, fc.nat(86_399).map((second) => new Date(second * 1000).toISOString().slice(11, 19))],
  ["datetime", {}, minutes],
  ["duration", {}, fc.integer({ min: -2_000_000, max: 2_000_000 })],
  ["boolean", {}, fc.boolean()],
];

describe.each(TAGS)("in %s", (tag) => {
  it.each(VALUES)("a %s %j is read back from its input, and from its cell", (type, settings, values) => {
    fc.assert(
      fc.property(values, (value) => {
        for (const write of ["toText", "format"] as const) {
          const text = fieldTypes[type][write](value, settings, localeOf(tag));
          expect(read(type, text, tag, settings), text).toEqual(value);
        }
      }),
      { numRuns: 40 },
    );
  });
});

it.each<[string, FieldTypeName, string, unknown]>([
  ["ar", "decimal", "-١٬٢٣٤٫٥", "-1234.5"],
  ["ar-MA", "decimal", "١٢٫٥", "12.5"],
  ["ar", "integer", "۱۲۳", 123],
  ["ar", "date", "٣١/١/٢٠٢٦", "2026-01-31"],
  ["ar", "date", "31 يناير 2026", "2026-01-31"],
  ["ar", "time", "٥:١٥ م", "17:15:00"],
  ["ar", "duration", "1س 30د", 5400],
  ["ar", "duration", "٣ ساعات", 10_800],
  ["ar", "boolean", "نعم", true],
  ["fr", "decimal", "1\u202f234,5", "1234.5"],
  ["fr", "decimal", "1.5", "1.5"],
  ["fr", "time", "17h15", "17:15:00"],
  ["fr", "date", "1 fevrier 2026", "2026-02-01"],
  ["fr", "boolean", "Non", false],
  ["de-CH", "decimal", "1'234.5", "1234.5"],
  ["de-CH", "decimal", "1’234.5", "1234.5"],
  ["de", "datetime", "31. Januar 2026, 17.15 Uhr", "2026-01-31T14:15:00.000Z"],
  ["de", "duration", "1m 30s", 90],
  ["de", "duration", "2 Tage 1,5 Stunden", 178_200],
  ["es", "date", "31 de enero de 2026", "2026-01-31"],
  ["pl", "date", "31 stycznia 2026", "2026-01-31"],
])("in %s reads the %s %s", (tag, type, text, value) => {
  expect(read(type, text, tag)).toEqual(value);
});

it.each<[string, FieldTypeName, string]>([
  ["ar", "decimal", "١٬٥"],
  ["de", "decimal", "1.5"],
  ["fr", "date", "31 février 2026"],
  ["en", "date", "January 2026"],
  ["en", "date", "1 2 January 2026"],
  ["en", "boolean", "oui"],
  ["de", "duration", "3 Wochen"],
])("in %s refuses the %s %s", (tag, type, text) => {
  expect(() => read(type, text, tag)).toThrow();
});

it("writes the digits of the reader's region, in values and in sentences alike", () => {
  expect(["ar", "ar-EG", "fa"].map((tag) => formatNumber("1234.5", localeOf(tag)))).toEqual([
    "1,234.5",
    "١٬٢٣٤٫٥",
    "1,234.5",
  ]);
  const limitIn = (tag: string) => word(localeOf(tag), "problems", "bad_limit", { max: 12_345 });
  expect(limitIn("ar-EG")).toContain("١٢٬٣٤٥");
  expect(limitIn("ar")).toContain("12,345");
  expect(limitIn("es")).toContain("12.345");
  expect(limitIn("es-MX")).toContain("12,345");
});

it("keeps to the Gregorian calendar", () => {
  expect(fieldTypes.date.format("2026-01-31", {}, localeOf("ar-SA"))).toContain("٢٠٢٦");
  expect(fieldTypes.date.format("2026-01-31", {}, localeOf("th"))).toContain("2026");
});

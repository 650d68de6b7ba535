import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { dayFromText, dayToText } from "./dates";
import { acceptedLanguages, localeFor, preferring } from "./locale";
import { formatNumber, numberFromText } from "./numbers";
import { labelOf, pluralOf } from "./text";

const locale = (header: string, site = "en") => localeFor(acceptedLanguages(header), site, "UTC");
const TAGS = ["en-US", "en-GB", "en-IN", "pl", "de", "de-CH", "fr", "es", "sv", "ar", "ja", "hu", "th"];

describe("choosing a language", () => {
  const name = { key: "first_name", label: { en: "Name", pl: "Nazwa", "pt-BR": "Nome" } };

  it.each([
    ["pl-PL", "en", "Nazwa"],
    ["de, pl;q=0.8, en;q=0.5", "en", "Nazwa"],
    ["en;q=0.2, pl;q=0.9", "en", "Nazwa"],
    ["pl;q=0", "en", "Name"],
    ["de", "pl", "Nazwa"],
    ["pt", "en", "Nome"],
    ["*", "en", "Name"],
    ["%%%, constructor", "en", "Name"],
    ["de", "fr", "First name"],
  ])("%s on a site in %s gives %s", (header, site, label) => {
    expect(labelOf(name, locale(header, site))).toBe(label);
  });

  it("prefers a singular in the reader's language to a plural in another", () => {
    expect(pluralOf({ ...name, plural: { en: "Names" } }, locale("pl"))).toBe("Nazwa");
    expect(pluralOf({ ...name, plural: { en: "Names" } }, locale("de"))).toBe("Names");
  });

  it("keeps the browser's formats where the product lacks its language, and its region where one was chosen", () => {
    expect(locale("sv-FI")).toMatchObject({ tag: "sv-FI", language: "en" });
    expect(preferring("en", ["pl", "en-GB"])).toEqual(["en-GB"]);
  });
});

describe("typing in a locale", () => {
  it("reads back every number that it shows", () => {
    const digits = fc.stringMatching(/^-?[1-9]\d{0,30}(\.\d{1,30})?$/);
    fc.assert(
      fc.property(digits, fc.constantFrom(...TAGS), (number, tag) => {
        expect(numberFromText(formatNumber(number, locale(tag)), locale(tag))).toBe(number);
      }),
      { numRuns: 500 },
    );
  });

  it.each([
    ["en", "1,5"],
    ["en", "0,125"],
    ["en", "1.234,5"],
    ["de", "1.5"],
    ["pl", "1,234.5"],
    ["en", "-"],
    ["en", "1e5"],
  ])("in %s refuses %s rather than guess", (tag, text) => {
    expect(numberFromText(text, locale(tag))).toBeUndefined();
  });

  it("shows and reads a percentage a hundred times its value", () => {
    expect(formatNumber("0.125", locale("en"), { percent: true })).toBe("12.5%");
    expect(numberFromText("12,5 %", locale("pl"), { percent: true })).toBe("0.125");
  });

  it.each(TAGS)("reads back a day in %s", (tag) => {
    expect(dayFromText(dayToText("2026-02-01", locale(tag)), locale(tag))).toBe("2026-02-01");
  });

  it("follows the locale's order of day and month", () => {
    expect(["en-US", "en-GB"].map((tag) => dayFromText("2/1/2026", locale(tag)))).toEqual([
      "2026-02-01",
      "2026-01-02",
    ]);
  });
});

import { expect, it } from "vitest";
import { followLabel, suggestPlural } from "./suggest-plural";

it.each([
  ["Supplier", "Suppliers"],
  ["Roast batch ", "Roast batches"],
  ["Company", "Companies"],
  ["Survey", "Surveys"],
  ["Address", "Addresses"],
  ["Settings", "Settings"],
  ["Bill of lading", "Bills of lading"],
  ["Form 27", ""],
])("suggests for “%s” the plural “%s”", (label, plural) => {
  expect(suggestPlural(label)).toBe(plural);
});

it("follows the English label only until someone types a plural", () => {
  const label = { en: "Person" };
  expect(followLabel({ label, plural: { en: "Persons", pl: "Osoby" } }, { en: "Guest" }, "en")).toEqual({
    en: "Guests",
    pl: "Osoby",
  });
  expect(followLabel({ label, plural: { en: "People" } }, { en: "Guest" }, "en")).toEqual({ en: "People" });
  expect(followLabel({}, { pl: "Osoba" }, "pl")).toBeUndefined();
});

import { expect, it } from "vitest";
import { followLabel, suggestPlural, suggestSingular } from "./suggest-plural";

it.each([
  ["Supplier", "Suppliers"],
  ["Roast batch ", "Roast batches"],
  ["Company", "Companies"],
  ["Survey", "Surveys"],
  ["Address", "Addresses"],
  ["Settings", "Settings"],
  ["Bill of lading", "Bills of lading"],
  ["Form 27", ""],
  ["Person", "People"],
  ["Contact person", "Contact people"],
  ["Child in care", "Children in care"],
  ["Equipment", "Equipment"],
  ["Human", "Humans"],
])("suggests for “%s” the plural “%s”", (label, plural) => {
  expect(suggestPlural(label)).toBe(plural);
});

it("suggests the singular of a plural", () => {
  const plurals = ["Expenses", "Time entries", "Addresses", "Bills of lading", "Staff", "Progress"];
  const singulars = ["Expense", "Time entry", "Address", "Bill of lading", "Staff", "Progress"];
  expect(plurals.map(suggestSingular)).toEqual(singulars);
  expect(["People", "Lab analyses", "Series"].map(suggestSingular)).toEqual([
    "Person",
    "Lab analysis",
    "Series",
  ]);
});

it("follows the English label only until someone types a plural", () => {
  const label = { en: "Person" };
  expect(followLabel({ label, plural: { en: "People", pl: "Osoby" } }, { en: "Guest" }, "en")).toEqual({
    en: "Guests",
    pl: "Osoby",
  });
  expect(followLabel({ label, plural: { en: "Folk" } }, { en: "Guest" }, "en")).toEqual({ en: "Folk" });
  expect(followLabel({}, { pl: "Osoba" }, "pl")).toBeUndefined();
});

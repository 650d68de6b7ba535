import { expect, it } from "vitest";
import { differencesOf, valuesTaken } from "./comparison";

const field = (key: string, rest = {}) => ({ key, type: "text", settings: {}, ...rest });
const model: any = {
  fields: [
    ...["name", "phone", "city", "active", "limit", "sponsor"].map((key) => field(key)),
    field("number", { readOnly: true }),
    field("spent", { formula: "1" }),
    field("tags", { type: "references" }),
  ],
  subtypeFields: [field("vat")],
};
const record = (id: string, currency: string, values: object): any => ({
  ...{ id, model: "customer", currencies: { limit: currency } },
  values: { city: "Oslo", phone: null, limit: null, sponsor: null, ...values },
});
const a = record("1", "PLN", { name: "A", active: false, sponsor: { id: "2", model: "customer" }, tags: [] });
const b = record("2", "EUR", {
  name: "B",
  phone: "5",
  active: true,
  limit: 9,
  number: 2,
  spent: 3,
  vat: "x",
  tags: [1],
});
a.values.number = null;

it("fills what is empty, but not across currencies, and lets go of a reference to a merged record", () => {
  const differences = differencesOf(model, [a, b], a, new Map());
  expect(differences.map(({ field, outcome }) => `${field.key} ${outcome}`)).toEqual([
    ...["name", "phone", "active", "limit", "sponsor"].map((key) => `${key} chosen`),
    ...["number fixed", "tags joined", "vat fixed"],
  ]);
  expect(valuesTaken(differences, a)).toEqual({ phone: "5", sponsor: null });
});

it("takes what the user has picked, even an empty value", () => {
  const picks = new Map([
    ["name", "1"],
    ["phone", "1"],
  ]);
  expect(valuesTaken(differencesOf(model, [a, b], b, picks), b)).toEqual({ name: "A", phone: null });
});

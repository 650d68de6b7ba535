import { arrayMove } from "@dnd-kit/sortable";
import { expect, it } from "vitest";
import {
  fieldOrder,
  fromRows,
  readSections,
  rowsOf,
  type Section,
  unusedId,
  withoutSection,
} from "./sections";

const KEYS = ["a", "b", "c", "d"];
const sections = readSections([{ label: "First", fields: ["b"] }, { fields: [] }], KEYS);
const shapeOf = (all: Section[]) => all.map(({ fields }) => fields.join("")).join("|");

function dragged(field: string, onto: string) {
  const rows = rowsOf(sections);
  const placeOf = (id: string) => rows.findIndex((row) => row.id === id);
  return fromRows(arrayMove(rows, placeOf(field), placeOf(onto)));
}

it.each([
  ["b", "#1", "|b|acd"],
  ["a", "#rest", "b|a|cd"],
  ["a", "#1", "ba||cd"],
  ["d", "#0", "db||ac"],
  ["b", "c", "||acbd"],
])("dragging %s onto %s gives %s", (field, onto, shape) => {
  expect(shapeOf(dragged(field, onto))).toBe(shape);
});

it("keeps the fields of a removed section, and never gives two sections one id", () => {
  const left = withoutSection(sections, sections[0]!);
  expect([shapeOf(left), unusedId(left)]).toEqual(["|acdb", "#2"]);
});

it("reorders the model's fields only among those that are in no section", () => {
  expect(fieldOrder(KEYS, dragged("d", "a"))).toEqual(["d", "b", "a", "c"]);
});

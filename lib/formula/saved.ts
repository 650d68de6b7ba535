import type { Catalog } from "../models/catalog";
import type { SavedFormula, SavedName } from "../models/definitions";
import type { Checked } from "./check";
import { quoteText } from "./syntax";

/** Replaces the names in a checked formula with ids, and keeps the rest as it was written. */
export function saveFormula(text: string, { names }: Checked): SavedFormula {
  const parts: SavedFormula = [];
  let copied = 0;
  for (const { start, end, name } of names.toSorted((a, b) => a.start - b.start)) {
    parts.push(text.slice(copied, start), name);
    copied = end;
  }
  return [...parts, text.slice(copied)].filter((part) => part !== "");
}

/** How a name is written today, or undefined if what it named is gone. */
export function writeName(name: SavedName, catalog: Catalog): string | undefined {
  if ("reverse" in name) return catalog.findField(name.reverse)?.field.settings.reverse;
  if ("model" in name) return catalog.findModel(name.model)?.key.replace(/^/, "@");
  const field = catalog.findField(name.field)?.field;
  if (!("option" in name)) return field?.key;
  const option = field?.settings.options?.find(({ slot }) => slot === name.option);
  return option && quoteText(option.key);
}

export function namesIn(formula: SavedFormula): SavedName[] {
  return formula.filter((part) => typeof part !== "string");
}

export function writeFormula(formula: SavedFormula, catalog: Catalog): string {
  return formula
    .map((part) => (typeof part === "string" ? part : (writeName(part, catalog) ?? "?")))
    .join("");
}

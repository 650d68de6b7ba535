import type { Catalog } from "../../models/catalog";
import type { SavedFormula, SavedName } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import type { Checked } from "../check";
import { FormulaError } from "../error";
import { KeyUses } from "./keys";
import { quoteText, type Span } from "../syntax";

export function keyUsesOf({ expression, expected }: Checked, catalog: Catalog): KeyUses {
  return new KeyUses(catalog, expression, expected);
}

/** Throws at the first text that stands for an option or a model that does not exist. */
export function requireKnownKeys(checked: Checked, catalog: Catalog, tolerated: string[] = []): void {
  const unknown = keyUsesOf(checked, catalog).unknown.find((key) => !tolerated.includes(key.text));
  if (!unknown) return;
  const isModel = unknown.keys.some(({ name }) => "model" in name);
  const known = unknown.keys.map((key) => key.text);
  const code = isModel ? "formula_unknown_subtype" : "formula_unknown_option";
  throw new FormulaError(code, unknown.start, unknownName(unknown.text, known));
}

/** Splits a text into parts, and replaces each edited span with its `by`. */
export function spliced<Part>(text: string, edits: (Span & { by: Part })[]): (string | Part)[] {
  const parts: (string | Part)[] = [];
  let copied = 0;
  for (const { start, end, by } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    parts.push(text.slice(copied, start), by);
    copied = end;
  }
  return [...parts, text.slice(copied)].filter((part) => part !== "");
}

/** Replaces the names and keys in a checked formula with ids, and keeps the rest as it was written. */
export function saveFormula(text: string, checked: Checked, catalog: Catalog): SavedFormula {
  const names = [...checked.names, ...keyUsesOf(checked, catalog).named.values()];
  return spliced(
    text,
    names.map(({ start, end, name }) => ({ start, end, by: name })),
  );
}

/** How a name is written today, or undefined if what it named is gone. */
export function writeName(name: SavedName, catalog: Catalog): string | undefined {
  if ("reverse" in name) return catalog.findField(name.reverse)?.field.settings.reverse;
  if ("model" in name) {
    const key = catalog.findModel(name.model)?.key;
    return key && (name.asText ? quoteText(key) : `@${key}`);
  }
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

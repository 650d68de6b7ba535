import type { Locale } from "../../i18n/locale";
import { arrowAmong, labelOf, pluralOf } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import type { SavedFormula, SavedName } from "../../models/definitions";

/** A formula for people to read, such as "Hall → Seats ≥ Sold". It cannot be parsed back. */

const SIGNS: Record<string, string> = { "<=": "≤", ">=": "≥", "!=": "≠", "*": "×", "/": "÷" };

// Texts and numbers are matched whole, so that nothing inside them is replaced.
const TOKEN = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|\d+\.\d+|!?= null\b|[<>!]=|\$?\w+|[.*/]/g;

function labelName(name: SavedName, catalog: Catalog, locale: Locale): string | undefined {
  if ("model" in name) {
    const model = catalog.findModel(name.model);
    return model && (name.asText ? labelOf : pluralOf)(model, locale);
  }
  const field = catalog.findField("reverse" in name ? name.reverse : name.field)?.field;
  if (!field) return undefined;
  if ("reverse" in name) return (field.unique ? labelOf : pluralOf)(catalog.ownerOf(field), locale);
  const named = "option" in name ? field.settings.options?.find(({ slot }) => slot === name.option) : field;
  return named && labelOf(named, locale);
}

/** `words` replace keywords, such as `and` or `= null`. */
export function labelFormula(
  formula: SavedFormula,
  catalog: Catalog,
  locale: Locale,
  words: Record<string, string> = {},
): string {
  const labels = formula.map((part) =>
    typeof part === "string" ? "" : (labelName(part, catalog, locale) ?? "?"),
  );
  const replacements = new Map(Object.entries({ ...SIGNS, ".": arrowAmong(labels), ...words }));
  const reword = (token: string): string => replacements.get(token) ?? token;
  return formula
    .map((part, index) => (typeof part === "string" ? part.replace(TOKEN, reword) : labels[index]))
    .join("");
}

import type { Text } from "../i18n/text";
import type { Catalog } from "../models/catalog";
import type { HeldFormula, SavedTemplate, SavedTemplates } from "../models/documents";
import type { SavedFormula } from "../models/saved-names";
import { FormulaError } from "./error";
import { writeFormula } from "./saved";

/** A template is text with `{{formula}}` in it. This is its syntax, and `lib/templates` fills it in. */

export type TemplatePart = string | { source: string };

// A text in the formula may hold braces of its own.
const SLOT = /\{\{((?:"(?:[^"\\]|\\[\s\S])*"|'(?:[^'\\]|\\[\s\S])*'|[^}"'])*)\}\}/y;

/** `{{name}}` stays text for each of `reserved`, which are not formulas. Throws `FormulaError`. */
export function splitTemplate(text: string, reserved: readonly string[] = []): TemplatePart[] {
  const parts: TemplatePart[] = [];
  let copied = 0;
  for (let start = text.indexOf("{{"); start >= 0; start = text.indexOf("{{", copied)) {
    SLOT.lastIndex = start;
    const [slot, source = ""] = SLOT.exec(text) ?? [];
    if (!slot || !source.trim()) throw new FormulaError("template_unclosed", start);
    parts.push(
      text.slice(copied, start),
      reserved.includes(source.trim()) ? `{{${source.trim()}}}` : { source },
    );
    copied = start + slot.length;
  }
  return [...parts, text.slice(copied)].filter((part) => part !== "");
}

function writeTemplate(template: SavedTemplate, catalog: Catalog): string {
  return template
    .map((part) => (typeof part === "string" ? part : `{{${writeFormula(part.formula, catalog)}}}`))
    .join("");
}

export function writeTemplates(templates: SavedTemplates, catalog: Catalog): Text {
  if (Array.isArray(templates)) return writeTemplate(templates, catalog);
  return Object.fromEntries(
    Object.entries(templates).map(([tag, one]) => [tag, writeTemplate(one, catalog)]),
  );
}

/** The formulas of every language, each with its path and the place of its first character in the template. */
export function slotsOf(
  templates: SavedTemplates,
  path: string,
  catalog: Catalog,
): { held: HeldFormula; path: string; offset: () => number }[] {
  if (!Array.isArray(templates)) {
    return Object.entries(templates).flatMap(([tag, one]) => slotsOf(one, `${path}.${tag}`, catalog));
  }
  return templates.flatMap((held, index) =>
    typeof held === "string"
      ? []
      : { held, path, offset: () => writeTemplate(templates.slice(0, index), catalog).length + "{{".length },
  );
}

/** Those of every language. */
export function formulasOfTemplates(templates: SavedTemplates): SavedFormula[] {
  const parts = Array.isArray(templates) ? templates : Object.values(templates).flat();
  return parts.flatMap((part) => (typeof part === "string" ? [] : [part.formula]));
}

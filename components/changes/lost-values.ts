import { fieldTypes } from "@/lib/fields";
import type { Locale } from "@/lib/i18n/locale";
import { parseJson } from "@/lib/json";
import type { Catalog } from "@/lib/models/catalog";
import { type Field, fieldByKey } from "@/lib/models/definitions";
import type { Step } from "@/lib/schema/steps";

export function fieldIn({ models }: Catalog, model?: string, field = ""): Field | undefined {
  const owner = models.find(({ key }) => key === model);
  return owner && fieldByKey(owner, field);
}

/** The field of a step as it is today. A step names it by the keys that it will have. */
export function fieldBefore(catalog: Catalog, steps: Step[], { model, field }: Step): Field | undefined {
  const oldKey = (action: Step["action"], key: string | undefined): string | undefined =>
    steps.find((step) => step.action === action && step.model === model && step.field === key)?.from;
  return fieldIn(catalog, oldKey("renameModel", undefined) ?? model, oldKey("renameField", field) ?? field);
}

/** A plan quotes a value as the API writes it, cut short if it is long. This gives it as the screens show it. */
export function formatQuoted(field: Field | undefined, text: string, locale: Locale): string {
  if (!field || text.endsWith("…")) return text;
  const format = (value: unknown): string => fieldTypes[field.type].format(value, field.settings, locale);
  switch (field.type) {
    case "multiChoice":
      return format(text.split(", "));
    case "integer":
    case "duration":
    case "boolean":
      return format(parseJson(text));
    case "choice":
    case "decimal":
    case "date":
    case "time":
    case "datetime":
      return format(text);
    default:
      return text;
  }
}

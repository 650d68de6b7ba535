import { fieldTypes } from "../../fields";
import { writeList } from "../../fields/written/words";
import type { Locale } from "../../i18n/locale";
import { labelOf } from "../../i18n/text";
import { digitsOf, isPlainObject, stringifyJson } from "../../json";
import type { Field } from "../../models/definitions";
import { namesOf } from "../import/cells";
import type { Cell } from "../sheets/sheet";

/** Values as cells, each in a form that an import reads back unchanged. A datetime stays in UTC here. */

function itemText(
  item: unknown,
  { settings: { options } }: Pick<Field, "settings">,
  locale: Locale,
): unknown {
  const option = options?.find(({ key }) => key === item);
  if (options && option) return namesOf(options).unambiguousLabel(option, labelOf(option, locale));
  return isPlainObject(item) ? (item.text ?? item.name) : item;
}

export function toCell(
  value: unknown,
  field: Pick<Field, "type" | "settings"> | undefined,
  locale: Locale,
): Cell {
  if (value === null || value === undefined) return null;
  const kind = field ? fieldTypes[field.type].kind : typeof value === "boolean" ? "boolean" : "text";
  const text = digitsOf(value) ?? String(value);
  if (kind === "integer" || kind === "decimal") {
    return { kind: "number", text, isPercent: field?.settings.percent };
  }
  if (
    kind === "boolean" ||
    kind === "date" ||
    kind === "datetime" ||
    kind === "time" ||
    kind === "duration"
  ) {
    return { kind, text };
  }
  if (!field) return text;
  if (kind === "json") return stringifyJson(value);
  if (!Array.isArray(value)) return String(itemText(value, field, locale));
  return value.length > 0 ? writeList(value.map((item) => itemText(item, field, locale))) : null;
}

/** `1:30:00`, which has its seconds so that nobody takes it for minutes. */
export function durationText(seconds: string, locale: Locale): string {
  return fieldTypes.duration.toText(Number(seconds), {}, locale).replace(/^[^:]+:\d\d$/, "$&:00");
}

import { localDateAndTime } from "../../fields/datetime";
import { kindOf } from "../../fields/traits";
import type { Locale } from "../../i18n/locale";
import { digitsOf, isPlainObject, parseJson, stringifyJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { type Field, fieldByKey, storedForm } from "../../models/definitions";
import { type RecordData, valueOf } from "../../records/record";
import { toCell } from "../export/cells";
import { type Cell, textOf } from "../sheets/sheet";
import { Digests, type Ref } from "./ref";

/** The texts that a `_ref` has digests of. An export and an import must make them alike. */

export const isReference = ({ type }: Field): boolean => type === "reference" || type === "references";

/** The ids in a reference or a list of them, whether it is as a save takes it or as a read gives it. */
export function idsIn(value: unknown): string[] {
  return [value ?? []]
    .flat()
    .map((item) => (isPlainObject(item) ? String(item.id) : (digitsOf(item) ?? String(item))));
}

/** Equal for equal values, whatever their trailing zeros and the order of their links. */
export function valueText(field: Field, value: unknown): string {
  const kind = kindOf(field.type);
  if (value === null || value === undefined) return "";
  if (kind === "json") return stringifyJson(value);
  if (isReference(field)) return idsIn(value).sort().join("\0");
  const text = digitsOf(value) ?? [storedForm(field, value) ?? value].flat().join("\0");
  return kind === "decimal" && text.includes(".") ? text.replace(/\.?0*$/, "") : text;
}

/**
 * For the cells whose meaning can change after the export: a target or an option may be renamed, and a workbook's
 * times have no zone. Undefined for all others.
 */
export function writtenText(field: Field, cell: Cell | undefined): string | undefined {
  const text = textOf(cell).trim();
  const kind = typeof cell === "object" ? cell?.kind : undefined;
  if (text === "") return undefined;
  if (kindOf(field.type) === "datetime") {
    if (kind !== "date" && kind !== "datetime") return undefined;
    return `\0${Date.parse(kind === "date" ? text : `${text}Z`)}`;
  }
  if (!isReference(field) && !field.settings.options) return undefined;
  if (kind !== "json") return `\0${text}`;
  const items = [parseJson(text)].flat().map((item) => (isPlainObject(item) ? [item.id, item.title] : item));
  return `\0${stringifyJson(items)}`;
}

function exportedCell(field: Field, value: unknown, format: Ref["format"], locale: Locale): Cell {
  if (value === null) return null;
  if (kindOf(field.type) === "datetime") {
    const isClock = format === "xlsx" && !Number.isNaN(Date.parse(String(value)));
    return isClock
      ? { kind: "datetime", text: localDateAndTime(String(value), locale.timeZone).join("T") }
      : null;
  }
  if (!isReference(field) && !field.settings.options) return null;
  if (format !== "jsonl") return toCell(value, field, locale);
  return typeof value === "string" ? value : { kind: "json", text: stringifyJson(value) };
}

/** The digests of a record's exported cells. Those that an import skips have none. */
export function digestsOf(
  catalog: Catalog,
  record: RecordData,
  keys: string[],
  format: Ref["format"],
  locale: Locale,
): Digests {
  const [digests, model] = [new Digests(), catalog.model(record.model)];
  for (const key of keys) {
    if (key === "_model") digests.add(key, String(model.id));
    if (key === "_draft") digests.add(key, String(record.draft ?? false));
    const [field, value] = [fieldByKey(model, key), valueOf(record.values, key)];
    if (!field || value === undefined || field.formulas.formula || kindOf(field.type) === "file") continue;
    digests.add(field.slot, valueText(field, value));
    const written = writtenText(field, exportedCell(field, value, format, locale));
    if (written) digests.add(field.slot, written);
  }
  return digests;
}

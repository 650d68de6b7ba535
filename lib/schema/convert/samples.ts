import { fieldTypes } from "../../fields";
import { kindOf } from "../../fields/traits";
import { writtenKind } from "../../fields/written/conventions";
import type { Locale } from "../../i18n/locale";
import { isPlainObject } from "../../json";
import type { Field } from "../../models/definitions";
import { quotable } from "../../problems";
import type { Sample } from "../plan/steps";

function shown({ type, settings }: Field, value: unknown, locale: Locale): string {
  return quotable(fieldTypes[type].format(value, settings, locale));
}

/** A value before and after its conversion, as the reader would see them. */
export function beforeAndAfter(
  { from, to }: { from: Field; to: Field },
  source: unknown,
  value: unknown,
  locale: Locale,
): Pick<Sample, "before" | "after"> {
  const before = shown(from, source, locale);
  if (to.formulas.formula) return { before };
  if (value === null) return { before, after: null };
  if (kindOf(to.type) === "file" || to.settings.to !== undefined) {
    // The new value is only ids. The old one has their names, or is the name by which they were found.
    const ids: unknown[] = [value].flat();
    const kept = [source].flat().filter((item) => isPlainObject(item) && ids.includes(item.id));
    return { before, after: Array.isArray(source) && kept.length > 0 ? shown(from, kept, locale) : before };
  }
  // With thousands separators, the converted `1.200` would be ambiguous again.
  const isUngrouped = fieldTypes[from.type].prose && writtenKind(to) === "number" && !to.settings.percent;
  return {
    before,
    after: isUngrouped ? fieldTypes[to.type].toText(value, to.settings, locale) : shown(to, value, locale),
  };
}

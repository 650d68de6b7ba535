import { fieldTypes, parseValue } from "@/lib/fields";
import { InvalidValue } from "@/lib/fields/field-type";
import type { Locale } from "@/lib/i18n/locale";
import { withCents } from "@/lib/i18n/numbers";
import type { Problem } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import { fieldUi } from ".";
import { isUnchosen } from "./reference/unchosen";

/** A draft is what an input holds: usually text in the user's locale, which may not be a value yet. */

export type Reading =
  { value: unknown; problem?: undefined } | { value?: undefined; problem: Pick<Problem, "code" | "params"> };

export function toDraft({ valueType, settings }: FieldView, value: unknown, locale: Locale): unknown {
  const { holdsValue, draft } = fieldUi[valueType];
  if (holdsValue) return draft ? draft.from(value ?? null) : (value ?? null);
  if (value === null || value === undefined) return "";
  const { currency, scale } = settings;
  const shown = currency && scale === undefined ? withCents(String(value), currency) : value;
  return fieldTypes[valueType].toText(shown, settings, locale);
}

export function readDraft(
  { valueType: type, settings, label }: FieldView,
  draft: unknown,
  locale: Locale,
): Reading {
  if (isUnchosen(draft)) return { problem: { code: "not_chosen", params: { field: label } } };
  const adapter = fieldUi[type].draft;
  try {
    if (adapter) return { value: draft ? adapter.toInput(draft) : null };
    const input =
      typeof draft !== "string"
        ? draft
        : draft.trim()
          ? fieldTypes[type].fromText(draft, settings, locale)
          : null;
    return { value: parseValue({ type, settings }, input ?? null, locale.timeZone) };
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    return { problem: { code: error.code, params: { field: label, ...error.params } } };
  }
}

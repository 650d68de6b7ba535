import type { Actor } from "@/lib/access/actor";
import { fieldTypes, parseValue } from "@/lib/fields";
import { InvalidValue } from "@/lib/fields/field-type";
import type { Locale } from "@/lib/i18n/locale";
import { Refusal } from "@/lib/problems";
import { previewRecord } from "@/lib/records/form-state";
import type { FieldView, ModelView } from "@/lib/records/model-view";
import type { FormStart } from "./form-start";

/** An address is shared between people, so it is read first as the API writes values, and then as a person would. */
function valuesFrom({ valueType: type, settings }: FieldView, text: string, locale: Locale): unknown[] {
  const inputs = [
    () => (type === "json" ? undefined : text),
    () => fieldTypes[type].fromText(text, settings, locale),
  ];
  return inputs.flatMap((input) => {
    try {
      return input() === undefined ? [] : [parseValue({ type, settings }, input(), locale.timeZone)];
    } catch (error) {
      if (error instanceof InvalidValue) return [];
      throw error;
    }
  });
}

/** A new record's defaults, with the values that its address gives. Those that do not fit are left out. */
export async function loadNewForm(
  actor: Actor,
  model: ModelView,
  locale: Locale,
  param: (key: string) => string | undefined,
): Promise<FormStart> {
  const given = model.fields.flatMap((field) => {
    const text = field.readOnly ? undefined : param(field.key);
    return text === undefined
      ? []
      : valuesFrom(field, text, locale)
          .slice(0, 1)
          .map((value): [string, unknown] => [field.key, value]);
  });
  const open = async (values: [string, unknown][]): Promise<FormStart> => ({
    ...(await previewRecord(actor, model.key, { values: Object.fromEntries(values) })),
    prefilled: values.map(([key]) => key),
  });
  return open(given).catch((error) => {
    if (!(error instanceof Refusal)) throw error;
    return open(given.filter(([key]) => !error.problems.some(({ path }) => path === key)));
  });
}

import type { Locale } from "../i18n/locale";
import { choice, type ChoiceSettings, optionFromText, optionKey, optionLabel } from "./choice";
import { type FieldType, invalid } from "./field-type";

function labels(keys: string[], settings: ChoiceSettings, locale: Locale): string {
  return keys.map((key) => optionLabel(key, settings, locale)).join(", ");
}

export const multiChoice: FieldType<ChoiceSettings, string[]> = {
  kind: "list",
  groupable: true,
  settings: choice.settings,

  parse(input, settings) {
    if (!Array.isArray(input)) invalid("not_list");
    const keys = [...new Set(input)].map((item) => optionKey(item, settings));
    return keys.length > 0 ? keys : null;
  },

  format: labels,
  toWords: labels,
  toText: (keys) => keys.join(", "),
  fromText: (text, settings, locale) => text.split(",").map((item) => optionFromText(item, settings, locale)),
};

import { answerFromText, answerToText } from "../i18n/words";
import { type FieldType, invalid } from "./field-type";

export const boolean: FieldType<object, boolean> = {
  kind: "boolean",
  settings: {},
  parse: (input) => (typeof input === "boolean" ? input : invalid("not_boolean")),
  format: (value) => (value ? "✓" : "✗"),
  toText: (value) => String(value),
  toWords: (value, _, locale) => answerToText(value, locale),
  fromText: (text, _, locale) => answerFromText(text, locale) ?? invalid("not_boolean"),
};

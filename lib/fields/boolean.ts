import { answerFromText } from "../i18n/words";
import { type FieldType, invalid } from "./field-type";

export const boolean: FieldType<object, boolean> = {
  kind: "boolean",
  settings: {},
  parse: (input) => (typeof input === "boolean" ? input : invalid("not_boolean")),
  format: (value) => (value ? "✓" : "✗"),
  toText: (value) => String(value),
  fromText: (text, _, locale) => answerFromText(text, locale) ?? invalid("not_boolean"),
};

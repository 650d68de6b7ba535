import { type FieldType, invalid } from "./field-type";

const WORDS = new Map([
  ["true", true],
  ["yes", true],
  ["1", true],
  ["✓", true],
  ["false", false],
  ["no", false],
  ["0", false],
  ["✗", false],
]);

export const boolean: FieldType<object, boolean> = {
  kind: "boolean",
  settings: {},
  parse: (input) => (typeof input === "boolean" ? input : invalid("not_boolean")),
  format: (value) => (value ? "✓" : "✗"),
  toText: (value) => String(value),
  fromText: (text) => WORDS.get(text.trim().toLowerCase()) ?? invalid("not_boolean"),
};

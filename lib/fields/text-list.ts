import { type FieldType, invalid } from "./field-type";
import { text } from "./text";

/** Lines of free text, in order. One that was read from a table's array may also hold nulls and lists. */
export const textList: FieldType<object, unknown[]> = {
  kind: "list",
  freeText: true,
  settings: {},

  parse(input, _, timeZone) {
    if (!Array.isArray(input)) invalid("not_text_list");
    const items = input.map((item) =>
      typeof item === "string" ? (text.parse(item, {}, timeZone) ?? "") : invalid("not_text_list"),
    );
    return items.length > 0 ? items : null;
  },

  format: (items) => items.join(", "),
  toText: (items) => items.join("\n"),
  fromText: (typed) =>
    typed
      .split(/\r?\n/)
      .map((line) => line.trim())
      .filter(Boolean),
};

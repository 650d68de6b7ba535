import { digitsOf, JsonTooDeep, parseJson, stringifyJson } from "../json";
import { limits } from "../limits";
import { type FieldType, invalid } from "./field-type";
import { isStorable } from "./text";

function checkStorable(value: unknown, depth: number): void {
  // A double has a few hundred digits at most.
  if (typeof value === "number") return;
  const digits = digitsOf(value);
  if (digits !== undefined) {
    // jsonb writes a number out in full, and refuses one of more than some thousand digits.
    const size = digits.length + Math.abs(Number(/e(.+)/i.exec(digits)?.[1] ?? 0));
    if (size > 1000) invalid("too_many_digits", { max: 1000 });
  } else if (typeof value === "string") {
    if (!isStorable(value)) invalid("unstorable_character");
  } else if (typeof value === "object" && value !== null) {
    if (depth > limits.jsonDepth) invalid("too_deep", { max: limits.jsonDepth });
    if (!Array.isArray(value)) for (const key of Object.keys(value)) checkStorable(key, depth);
    for (const item of Array.isArray(value) ? value : Object.values(value)) checkStorable(item, depth + 1);
  }
}

export const json: FieldType = {
  kind: "json",
  settings: {},

  parse(input) {
    checkStorable(input, 1);
    return input;
  },

  format: (value) => stringifyJson(value),
  toText: (value) => stringifyJson(value, 2),

  fromText(text) {
    try {
      return parseJson(text, limits.jsonDepth);
    } catch (error) {
      return error instanceof JsonTooDeep
        ? invalid("too_deep", { max: limits.jsonDepth })
        : invalid("not_json");
    }
  },
};

import { limits } from "../limits";
import { type FieldType, invalid, verbatim } from "./field-type";

export interface TextSettings {
  maxLength?: number;
}

/** PostgreSQL can store neither U+0000 nor half of a surrogate pair. */
export function isStorable(text: string): boolean {
  return !text.includes("\u0000") && !/\p{Surrogate}/u.test(text);
}

function isLongerThan(text: string, max: number): boolean {
  // Counts characters as PostgreSQL does, in which an emoji is one.
  return text.length > max && (text.length > 2 * max || [...text].length > max);
}

/** A type that holds a string of at most `ceiling` characters, unless a field sets its own limit. */
export function textType(ceiling: number, check?: (text: string) => void): FieldType<TextSettings, string> {
  return {
    kind: "text",
    prose: ceiling === limits.textLength ? "long" : "short",
    settings: { maxLength: { kind: "integer", min: 1, max: limits.textLength, bound: "upper" } },
    ...verbatim,
    parse(input, { maxLength = ceiling }) {
      if (typeof input !== "string") invalid("not_text");
      if (input === "") return null;
      if (isLongerThan(input, maxLength)) invalid("too_long", { max: maxLength });
      if (!isStorable(input)) invalid("unstorable_character");
      check?.(input);
      return input;
    },
  };
}

export const text = textType(limits.lineLength);

export const longText = textType(limits.textLength);

export const markdown = textType(limits.textLength);

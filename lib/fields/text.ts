import { limits } from "../limits";
import { type FieldType, invalid, type TextForm, verbatim } from "./field-type";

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

/** The text as it is stored. An email address keeps its case. */
export function storedText(text: string, form: TextForm): string {
  return (form === "text" ? text : text.trim()).normalize();
}

/** A key that is equal for texts that count as equal. `fieldhouse.comparable_line` and the like do this in SQL. */
export function comparableText(text: string, form: TextForm): string {
  return form === "email" ? storedText(text, form).toLowerCase() : storedText(text, form);
}

/** A type that holds a string of at most `ceiling` characters, unless a field sets its own limit. `check` tests its format. */
export function textType(ceiling: number, check?: (text: string) => void): FieldType<TextSettings, string> {
  const isLong = ceiling === limits.textLength;
  const textForm = isLong ? "text" : "line";
  return {
    kind: "text",
    prose: isLong ? "long" : "short",
    textForm,
    freeText: !check,
    groupable: !isLong,
    settings: { maxLength: { kind: "integer", min: 1, max: limits.textLength, bound: "upper" } },
    ...verbatim,
    parse(input, { maxLength = ceiling }) {
      if (typeof input !== "string") invalid("not_text");
      const text = storedText(input, textForm);
      if (text === "") return null;
      if (isLongerThan(text, maxLength)) invalid("too_long", { max: maxLength });
      if (!isStorable(text)) invalid("unstorable_character");
      check?.(text);
      return text;
    },
  };
}

export const text = textType(limits.lineLength);

export const longText = textType(limits.textLength);

export const markdown = textType(limits.textLength);

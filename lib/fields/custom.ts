import { stringifyJson } from "../json";
import { quotable, refusal } from "../problems";
import { type CustomType, reasonOf, siteCode } from "../site-code";
import { type FieldType, invalid } from "./field-type";
import { storedText } from "./text";

/**
 * A field of a custom type is stored as one of its base type, with the custom type's key beside it. So everything
 * but `parse` and `format` works without the code.
 */

export const CUSTOM_BASES = [
  ...["text", "longText", "markdown", "email", "url", "integer", "decimal", "boolean"],
  ...["date", "time", "datetime", "duration", "textList", "json"],
];

interface CustomField {
  type: string;
  customType?: string;
}

/** One that now has another base does not fit the stored values, and so counts as missing. */
export function customTypeOf({ type, customType }: CustomField): CustomType | undefined {
  const found = customType === undefined ? undefined : siteCode()?.types.get(customType);
  return found?.base === type ? found : undefined;
}

export function lacksCode(field: CustomField): boolean {
  return field.customType !== undefined && !customTypeOf(field);
}

function runParse({ key: name, parse }: CustomType, value: unknown): unknown {
  const outcome = parse?.(value) ?? { result: value };
  if ("result" in outcome) return outcome.result === undefined ? value : outcome.result;
  if ("refused" in outcome) return invalid("code_refused", { message: outcome.refused.message });
  if ("error" in outcome) return invalid("custom_type_failed", { name, reason: reasonOf(outcome.error) });
  // It ends the whole write. As one value's fault, an import would wait again for each row, and a conversion drop it.
  const text = quotable(typeof value === "string" ? value : stringifyJson(value));
  throw refusal(422, "custom_type_timeout", { name, text, seconds: outcome.timeout });
}

/** The base's limits apply to what `parse` gives, which may be shorter than what was typed. */
export function parseCustom(
  field: CustomField & { settings: object },
  base: FieldType,
  input: unknown,
  timeZone: string,
): unknown {
  const isText = base.kind === "text" && typeof input === "string";
  if (isText && !input.trim()) return null;
  const custom = customTypeOf(field) ?? invalid("custom_type_missing", { name: String(field.customType) });
  const unbounded = Object.entries(field.settings).filter(([name]) => !base.settings[name]?.bound);
  const given = isText
    ? storedText(input, base.textForm ?? "text")
    : base.parse(input, Object.fromEntries(unbounded), timeZone);
  const parsed = given === null ? null : runParse(custom, given);
  return parsed === null ? null : base.parse(parsed, field.settings, timeZone);
}

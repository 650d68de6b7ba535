import { customTypeOf } from "../../fields/custom";
import { log } from "../../log";
import type { Field } from "../../models/definitions";
import type { CustomType } from "../../site-code";
import { valueOf, type Values } from "../record";

/** A custom type's `format` runs on the server, so its texts are sent along with the values. */

const reported = new WeakSet<CustomType>();

/** Undefined where the base type's text must do. A `format` that fails does not keep a value from being read. */
export function formatCustom(field: Field | undefined, value: unknown): string | undefined {
  const custom = field && customTypeOf(field);
  if (!custom?.format || value === null || value === undefined) return undefined;
  try {
    const text = custom.format(structuredClone(value));
    if (typeof text === "string" || typeof text === "number") return String(text);
    throw new TypeError("It gave no text.");
  } catch (error) {
    if (!reported.has(custom)) log.error({ err: error, type: custom.key }, "A custom type's format failed");
    reported.add(custom);
    return undefined;
  }
}

/** `sources` pairs each key with the field whose values it holds, which for a lookup is another model's. */
export function formatValues(
  sources: [key: string, field: Field][],
  values: Values,
): { formatted?: Record<string, string> } {
  const texts = sources.flatMap(([key, field]) => {
    const text = formatCustom(field, valueOf(values, key));
    return text === undefined ? [] : [[key, text]];
  });
  return texts.length > 0 ? { formatted: Object.fromEntries(texts) } : {};
}

import { customTypeOf } from "../../fields/custom";
import { limits } from "../../limits";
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
  if (Date.now() < (custom.restsUntil ?? 0)) return undefined;
  const outcome = custom.format(value);
  const text = "result" in outcome ? outcome.result : undefined;
  if (typeof text === "string" || typeof text === "number") return String(text);
  if ("timeout" in outcome) {
    custom.restsUntil = Date.now() + limits.formatRestMinutes * 60_000;
    log.error({ type: custom.key }, "A custom type's format ran out of time");
  } else if (!reported.has(custom)) {
    const err = "error" in outcome ? outcome.error : new TypeError("It gave no text.");
    log.error({ err, type: custom.key }, "A custom type's format failed");
    reported.add(custom);
  }
  return undefined;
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

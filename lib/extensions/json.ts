import { numberFrom } from "../json";

/** What the site's code gives, as it would arrive in a request: a `Date` is text, and `undefined` is left out. */
export function asJson(given: unknown, name = "the result"): unknown {
  const text = JSON.stringify(given, (key, value: unknown) => {
    // JSON would write it as null, and so empty the field.
    if (typeof value === "number" && !Number.isFinite(value)) {
      throw new TypeError(`“${key || name}” is ${value}.`);
    }
    if (value instanceof Promise) throw new TypeError(`“${key || name}” is a promise that was not awaited.`);
    return typeof value === "bigint" ? numberFrom(String(value)) : value;
  });
  return text === undefined ? undefined : JSON.parse(text);
}

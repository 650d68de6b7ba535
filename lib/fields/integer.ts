import Big from "big.js";
import { formatNumber, numberFromText } from "../i18n/numbers";
import { digitsOf, type ExactNumber, isExactNumber, numberFrom } from "../json";
import { type FieldType, invalid, type Setting } from "./field-type";

interface IntegerSettings {
  min?: number;
  max?: number;
  /** The number is an identifier, such as a year, so it is shown without thousands separators. */
  ungrouped?: boolean;
  /** Set at run time for an adopted table's 64-bit column, which checks the range itself. */
  isWide?: boolean;
}

const { MIN_SAFE_INTEGER, MAX_SAFE_INTEGER } = Number;

const limit: Setting = { kind: "integer", min: MIN_SAFE_INTEGER, max: MAX_SAFE_INTEGER };

// Only a formula's result, or a table's column, can be too long for a plain number.
export const integer: FieldType<IntegerSettings, number | ExactNumber> = {
  kind: "integer",
  settings: {
    min: { ...limit, bound: "lower" },
    max: { ...limit, bound: "upper" },
    ungrouped: { kind: "flag" },
  },

  parse(
    input,
    { isWide, min = isWide ? -Infinity : MIN_SAFE_INTEGER, max = isWide ? Infinity : MAX_SAFE_INTEGER },
  ) {
    const digits = digitsOf(input) ?? invalid("not_integer");
    const value = Number(digits);
    if (value < min) invalid("too_small", { min: (locale) => formatNumber(String(min), locale) });
    if (value > max) invalid("too_large", { max: (locale) => formatNumber(String(max), locale) });
    if (isWide && /^-?\d+$/.test(digits)) return numberFrom(digits);
    if (isExactNumber(input) || !Number.isInteger(value)) invalid("not_integer");
    return value || 0;
  },

  format(value, { ungrouped }, locale) {
    const digits = new Big(digitsOf(value) ?? 0).toFixed();
    return ungrouped ? digits : formatNumber(digits, locale);
  },
  toText: (value) => digitsOf(value) ?? "",
  fromText: (text, _, locale) =>
    numberFrom(numberFromText(text, locale)?.replace(/^(-?)0+(?=\d)/, "$1") ?? invalid("not_integer")),

  conflict: ({ min = -Infinity, max = Infinity }) =>
    min > max ? { setting: "max", code: "max_below_min" } : undefined,
};

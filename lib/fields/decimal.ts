import Big from "big.js";
import { formatNumber, numberFromText, type NumberStyle, numberToText } from "../i18n/numbers";
import { digitsOf } from "../json";
import { limits } from "../limits";
import { type FieldType, invalid, type Setting } from "./field-type";

export interface DecimalSettings extends NumberStyle {
  scale?: number;
  min?: string;
  max?: string;
}

const DECIMAL = /^[+-]?(?=\.?\d)\d*(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

/** Most amounts are written as they are stored, and an import has millions. */
const SHORT_AND_PLAIN = /^(0|-?[1-9]\d{0,11})(\.\d{1,6})?$/;

export const displaySettings: Record<string, Setting> = {
  scale: { kind: "integer", min: 0, max: limits.decimalDigits / 2, bound: "upper" },
  currency: { kind: "currency" },
  currencyFormula: { kind: "formula" },
  percent: { kind: "flag" },
};

/** Writes a number with no exponent, to `scale` places or else to as many as were given. Never rounds. */
export function plainDecimal(input: unknown, scale?: number): string {
  const written = typeof input === "string" ? input : digitsOf(input);
  const tooManyDigits = (): never => invalid("too_many_digits", { max: limits.decimalDigits });
  if (written !== undefined && written.length > 2 * limits.decimalDigits) tooManyDigits();
  const [match, fraction = "", exponent = "0"] = DECIMAL.exec(written ?? "") ?? invalid("not_decimal");
  if (fraction.length === scale && SHORT_AND_PLAIN.test(match)) return match;
  const value = new Big(match.replace(/^\+/, ""));
  const places = scale ?? Math.max(fraction.length - Number(exponent), 0);
  if (Math.max(value.e + 1, 0) + places > limits.decimalDigits) tooManyDigits();
  if (value.c.length - value.e - 1 > places) invalid("too_many_places", { scale: places });
  return value.toFixed(places);
}

export const decimal: FieldType<DecimalSettings, string> = {
  kind: "decimal",
  settings: {
    ...displaySettings,
    min: { kind: "decimal", bound: "lower" },
    max: { kind: "decimal", bound: "upper" },
  },

  parse(input, settings) {
    const { min, max } = settings;
    const value = plainDecimal(input, settings.scale);
    if (min && new Big(value).lt(min)) {
      invalid("too_small", { min: (locale) => formatNumber(min, locale, settings) });
    }
    if (max && new Big(value).gt(max)) {
      invalid("too_large", { max: (locale) => formatNumber(max, locale, settings) });
    }
    return value;
  },

  format: (value, settings, locale) => formatNumber(value, locale, settings),
  toText: (value, settings, locale) => numberToText(value, locale, settings),
  toWords: (value, { percent }) => (percent ? `${new Big(value).times(100).toFixed()}%` : value),
  fromText: (text, settings, locale) => numberFromText(text, locale, settings) ?? invalid("not_decimal"),

  conflict({ min, max, currency, percent }) {
    if (min && max && new Big(min).gt(max)) return { setting: "max", code: "max_below_min" };
    return currency && percent ? { setting: "percent", code: "currency_and_percent" } : undefined;
  },
};

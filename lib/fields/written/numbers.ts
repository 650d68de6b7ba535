import Big from "big.js";
import { placesOf } from "../../i18n/numbers";

/** Parses numbers in users' files, where the decimal mark is not known in advance. */

export type DecimalMark = "." | ",";

export interface WrittenNumber {
  /** Its digits, for each decimal mark with which it can be read. */
  readings: Partial<Record<DecimalMark, string>>;
  /** The last point or comma in it, if there is one. */
  mark?: DecimalMark;
  /** It has a leading zero or a plus, as a code or a telephone number does. */
  isLikeCode: boolean;
  isPercent: boolean;
  /** The sign or the code, as it is written. */
  currency?: string;
}

/** An amount that says which currency it is in. */
export interface WrittenAmount {
  text: string;
  /** The sign or the code, as it is written. */
  currency: string;
}

const SIGNS: Record<string, string> = {
  "€": "EUR",
  "£": "GBP",
  $: "USD",
  US$: "USD",
  "¥": "JPY",
  "₹": "INR",
  zł: "PLN",
  Kč: "CZK",
  R$: "BRL",
  "₽": "RUB",
  "₴": "UAH",
  "₺": "TRY",
  "₩": "KRW",
  "₪": "ILS",
};
const CODES = new Set(Intl.supportedValuesOf("currency"));

const UNIT = String.raw`[A-Z]{0,2}\p{Sc}|[A-Z]{3}(?= )|zł|Kč|kr\.?|%`;
const SHAPE = new RegExp(
  String.raw`^([+-]?) ?(${UNIT})? ?([+-]?)([.,]?\d[\d.,' ]*?)(?:e([+-]?\d{1,2}))?(-?) ?(${UNIT}|[A-Z]{3})?$`,
  "iu",
);

const GROUPED: Record<DecimalMark, RegExp> = {
  ".": /^(\d*|[1-9]\d{0,2}(?:([,' ])\d{3})(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d+))?$/,
  ",": /^(\d*|[1-9]\d{0,2}(?:([.' ])\d{3})(?:\2\d{3})*)(?:,(\d+))?$/,
};

/** The currency code for a sign. A sign that several currencies share has one only if that is its usual meaning. */
export function currencyCode(written: string): string | undefined {
  return CODES.has(written) ? written : SIGNS[written];
}

/** Whether a sign could stand for a currency. */
export function fitsCurrency(written: string, code: string): boolean {
  const meant = currencyCode(written);
  return meant && !["$", "¥"].includes(written) ? meant === code : !["EUR", "GBP", "PLN"].includes(code);
}

function normalized(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/[\u200e\u200f\u061c]/g, "")
    .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[\u2212\u2013]/g, "-")
    .replaceAll("’", "'")
    .trim();
}

function digitsIn(body: string, mark: DecimalMark, power: number, isNegative: boolean): string | undefined {
  const [match, whole = "", , fraction] = GROUPED[mark].exec(body) ?? [];
  if (!match) return undefined;
  const digits = `${whole.replace(/\D/g, "").replace(/^0+/, "") || "0"}${fraction ? `.${fraction}` : ""}`;
  const moved = power
    ? new Big(digits).times(`1e${power}`).toFixed(Math.max(placesOf(digits) - power, 0))
    : digits;
  return isNegative ? `-${moved}` : moved;
}

/** Excel's accounting format shows zero as a dash beside the currency: `- zł`, `$ -`. */
function accountingZero(text: string): WrittenNumber | undefined {
  const [, before, after] = /^\s*(?:([^\s-]+)\s*-|-\s*([^\s-]+))\s*$/.exec(text) ?? [];
  const currency = before ?? after ?? "";
  if (!Object.hasOwn(SIGNS, currency)) return undefined;
  return { readings: { ".": "0", ",": "0" }, isLikeCode: false, isPercent: false, currency };
}

export function readNumber(text: string): WrittenNumber | undefined {
  // Most cells are one of these two, and a file has millions.
  if (/^(0|-?[1-9]\d*)$/.test(text)) {
    return { readings: { ".": text, ",": text }, isLikeCode: false, isPercent: false };
  }
  if (/^-?(0|[1-9]\d*)\.\d\d?$/.test(text)) {
    return { readings: { ".": text }, mark: ".", isLikeCode: false, isPercent: false };
  }
  if (text.length > 250 || /\p{L}{4}|\d-\d/u.test(text)) return undefined;
  if (!/\p{Nd}/u.test(text)) return accountingZero(text);
  // Normalizing would turn the footnote of `12¹` into a digit.
  if (/\p{No}/u.test(text)) return undefined;
  const tidy = normalized(text);
  // Accountants put a loss in brackets.
  const bracketed = /^(\p{Sc}?) ?\((.+)\)$/u.exec(tidy);
  const [match, first, before, second, body = "", exponent, trailing, after] =
    SHAPE.exec(bracketed ? `${bracketed[1]}${bracketed[2]}` : tidy) ?? [];
  const [signs, unit] = [`${first}${second}${trailing}${bracketed ? "-" : ""}`, before ?? after];
  if (
    !match ||
    signs.length > 1 ||
    (before && after) ||
    (unit && /^[a-z]{3}$/i.test(unit) && !CODES.has(unit))
  ) {
    return undefined;
  }
  const isPercent = unit === "%";
  const power = Number(exponent ?? 0) - (isPercent ? 2 : 0);
  const [point, comma] = ([".", ","] as const).map((mark) =>
    digitsIn(body.trim(), mark, power, signs === "-"),
  );
  if (point === undefined && comma === undefined) return undefined;
  return {
    readings: { ".": point, ",": comma },
    mark: /[.,](?=[^.,]*$)/.exec(body)?.[0] as DecimalMark | undefined,
    isLikeCode: /^0\d/.test(body) || (/^\d+$/.test(body) && (signs === "+" || /^\d+e\d+$/i.test(tidy))),
    isPercent,
    currency: isPercent ? undefined : unit,
  };
}

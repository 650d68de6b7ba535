import Big from "big.js";
import { withoutBlindTotals } from "../access/blind-totals";
import { allOf, type Sql, sql } from "../db/sql";
import { type FieldTypeName, fieldTypes } from "../fields";
import type { Expression } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { itemsOf, outcomesOf } from "../formula/saved/keys";
import { isNumber } from "../formula/functions/signatures";
import { localDigits } from "../i18n/digits";
import type { Locale } from "../i18n/locale";
import { formatNumber, placesOf } from "../i18n/numbers";
import { labelOf } from "../i18n/text";
import { answerToText } from "../i18n/words";
import type { Catalog } from "../models/catalog";
import { asText, type Projection, type Reader } from "../query/projection";
import type { Select } from "../query/select";
import type { Bindings } from "../query/select-builder";
import { projectCurrency } from "../records/read/currencies";
import { formatCustom } from "../records/read/formatted";

/** Results of formulas, as one reader would write them. */

/** The query that the formulas become part of, and who reads their results. */
export interface Reading {
  select: Select;
  projection: Projection;
  bindings?: Bindings;
  locale: Locale;
}

/** A result before it is worded, so that amounts can still be added up. */
export interface Value {
  /** As the API writes it, except that records are their titles. */
  text: string;
  /** `UNKNOWN_CURRENCY` where it is hidden from the reader. */
  currency?: string;
}

/** They could reverse the text that follows, as in a forged file name. */
const DIRECTION_CONTROLS = /[\u202a-\u202e\u2066-\u2069]/g;

/** A quotient comes with twenty places. */
const QUOTIENT_PLACES = { from: 11, money: 2, other: 6 };

/** A formula in a template has no settings to say that it is money, so `gross - net` takes that from its operands. */
function fixedCurrencyOf(value: Expression): string | undefined {
  if (!isNumber(value.type)) return undefined;
  const own = value.type.source?.settings.currency;
  if (own || !("args" in value)) return own;
  if (value.node === "aggregate") return value.args.slice(-1).map(fixedCurrencyOf)[0];
  const { fn, args } = value;
  const all = args.map(fixedCurrencyOf);
  const money = all.filter((currency) => currency !== undefined);
  // A ratio of two amounts is no amount.
  const isRatio = fn.multiplies && (money.length > 1 || (fn.divides && all[1] !== undefined));
  return fn.dropsCurrency || isRatio || new Set(money).size > 1 ? undefined : money[0];
}

/** What must hold for a formula's result to be used, with the caller's own `condition`. Undefined if nothing must. */
export function usableIf(
  { select, bindings }: Reading,
  formula: Expression,
  condition?: Sql,
): Sql | undefined {
  const isSound = select.rights && select.test(withoutBlindTotals(select.rights, formula), bindings?.subject);
  return isSound && condition ? allOf([isSound, condition]) : (isSound ?? condition);
}

/** `condition` is a further one, without which the value is empty. */
export function projectValue(
  reading: Reading,
  expression: Expression,
  condition?: Sql,
): Reader<Value | null> {
  const { select, projection, bindings } = reading;
  const visible = usableIf(reading, expression, condition);
  const { kind } = expression.type;
  const formulas = Formulas.of(select.context.catalog);
  const isNamed = kind === "reference" || kind === "set" || kind === "file";
  const value = select.value(isNamed ? formulas.toText(expression) : asText(expression), bindings);
  const readText = projection.text(visible ? sql`(CASE WHEN ${visible} THEN ${value} END)` : value);
  const fixed = fixedCurrencyOf(expression);
  const readCurrency = projectCurrency(projection, select, expression, bindings);
  return (row) => {
    const text = readText(row);
    return text ? { text, currency: readCurrency ? readCurrency(row) : fixed } : null;
  };
}

function numberWriter(
  { type: { kind, scale, source } }: Expression,
  locale: Locale,
): (value: Value) => string {
  const { percent, ungrouped } = source?.settings ?? {};
  return ({ text, currency }) => {
    // Any whole number of four digits may be a year.
    if (kind === "integer" && !currency && (ungrouped || /^\d{4}$/.test(text))) {
      return localDigits(text, locale.tag);
    }
    const isQuotient = scale === undefined && placesOf(text) >= QUOTIENT_PLACES.from && (currency || !source);
    const places = isQuotient ? QUOTIENT_PLACES[currency ? "money" : "other"] : placesOf(text);
    // Money that was calculated here has the zeros of all its factors.
    const digits = isQuotient || (currency && !source) ? new Big(text).round(places).toFixed() : text;
    return formatNumber(digits, locale, { currency: currency || undefined, percent });
  };
}

/** Options and subtypes go by their labels. */
function keyWriter(catalog: Catalog, expression: Expression, locale: Locale): (key: string) => string {
  const { owners, isFree, isPlain } = outcomesOf(expression);
  const items = isFree || isPlain ? [] : owners.flatMap((owner) => itemsOf(catalog, owner));
  const labels = new Map(items.toReversed().map((item) => [item.key, labelOf(item, locale)]));
  return (key) => labels.get(key) ?? key;
}

function writerByKind(catalog: Catalog, expression: Expression, locale: Locale): (value: Value) => string {
  const { kind } = expression.type;
  if (isNumber(expression.type)) return numberWriter(expression, locale);
  switch (kind) {
    case "boolean":
      return ({ text }) => answerToText(text === "true", locale);
    case "date":
    case "time":
    case "datetime":
    case "duration": {
      const { format } = fieldTypes[kind satisfies FieldTypeName];
      return ({ text }) => format(kind === "duration" ? Number(text) : text, {}, locale);
    }
    case "text":
    case "list": {
      const label = keyWriter(catalog, expression, locale);
      return ({ text }) =>
        kind === "list" ? (JSON.parse(text) as string[]).map(label).join(", ") : label(text);
    }
    default:
      return ({ text }) => text;
  }
}

/** Words the values of one formula. An empty value is no text at all. */
export function writerOf(
  catalog: Catalog,
  expression: Expression,
  locale: Locale,
): (value: Value | null) => string {
  const byKind = writerByKind(catalog, expression, locale);
  const { kind, source } = expression.type;
  const isJson = ["integer", "duration", "boolean", "list", "json"].includes(kind);
  const write = (value: Value): string =>
    (source?.customType && formatCustom(source, isJson ? JSON.parse(value.text) : value.text)) ??
    byKind(value);
  return (value) => (value ? write(value).replace(DIRECTION_CONTROLS, "").replace(/\r\n?/g, "\n") : "");
}

export function projectWords(reading: Reading, expression: Expression, visible?: Sql): Reader<string> {
  const read = projectValue(reading, expression, visible);
  const write = writerOf(reading.select.context.catalog, expression, reading.locale);
  return (row) => write(read(row));
}

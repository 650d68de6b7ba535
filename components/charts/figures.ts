import { fieldTypes } from "@/lib/fields";
import type { Locale } from "@/lib/i18n/locale";
import { formatNumber, isCurrencyCode, numberFormat, roundMean } from "@/lib/i18n/numbers";
import { digitsOf } from "@/lib/json";
import { splitTotal } from "@/lib/models/views";
import type { Figures as Totals } from "@/lib/records/summaries/figures";
import type { ChartSource } from "./source";

/** A float is precise enough for drawing. The displayed text keeps all its digits. */
export interface Figure {
  amount: number;
  text: string;
}

export interface Figures {
  /** Undefined when there are no values for an average, minimum or maximum. No group means no records. */
  of(group?: Totals): Figure | undefined;
  /** An axis counts in these, so that its marks fall on round hours rather than round seconds. */
  unitFor(largest: number): number;
  /** Whether an axis may have marks between whole units. */
  hasFractions: boolean;
  onAxis(amount: number): string;
}

const MINUTE = 60;
const HOUR = 60 * MINUTE;
const TIME_UNITS = [24 * HOUR, HOUR, MINUTE];

export function figuresOf({ total, totalled }: ChartSource, locale: Locale): Figures {
  const kind = splitTotal(total ?? "")?.kind;
  const settings = totalled?.settings ?? {};
  const { currency, percent, ungrouped } = settings;
  const valueKind = totalled && fieldTypes[totalled.valueType].kind;
  const isTime = valueKind === "duration";
  const timeText = (seconds: number): string => {
    const precision = Math.abs(seconds) < HOUR ? 1 : MINUTE;
    return fieldTypes.duration.format(Math.round(seconds / precision) * precision, {}, locale);
  };
  const textOf = (digits: string): string => {
    if (isTime) return timeText(Number(digits));
    if (ungrouped && (kind === "min" || kind === "max")) return digits;
    return formatNumber(kind === "avg" ? roundMean(digits, settings) : digits, locale, settings);
  };
  const short = numberFormat(locale.tag, {
    ...(percent ? { style: "percent" } : isCurrencyCode(currency) ? { style: "currency", currency } : {}),
    notation: "compact",
    maximumSignificantDigits: 3,
  });
  return {
    of(group) {
      const value = group ? (total ? group.totals[total] : group.count) : !kind || kind === "sum" ? 0 : null;
      const digits = digitsOf(value) ?? String(value);
      return Number.isNaN(Number(digits)) ? undefined : { amount: Number(digits), text: textOf(digits) };
    },
    unitFor: (largest) => (isTime ? (TIME_UNITS.find((unit) => largest >= 2 * unit) ?? 1) : 1),
    hasFractions: !isTime && (valueKind === "decimal" || kind === "avg"),
    onAxis: isTime ? timeText : short.format,
  };
}

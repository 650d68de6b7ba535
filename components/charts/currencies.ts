import { digitsOf } from "@/lib/json";
import { withCurrency } from "@/lib/records/record";
import type { Group, Summary } from "@/lib/records/summaries";
import type { ChartSource } from "./source";

export interface Series {
  /** Present where there are several: a code, or null for the amounts with no known currency. */
  currency?: string | null;
  source: ChartSource;
  summary: Summary;
}

/** A chart for each currency, since amounts in different ones can share neither a bar nor an axis. */
export function seriesOf(source: ChartSource, summary: Summary): Series[] {
  const { total = "", totalled, period } = source;
  const figuresIn = (group: Group) => group.byCurrency?.[total] ?? [];
  const codes = new Set(summary.groups.flatMap(figuresIn).map(({ currency }) => currency));
  if (!totalled || codes.size === 0) return [{ source, summary }];
  const amountOf = ({ totals }: Group): number => Number(digitsOf(totals[total]) ?? totals[total]);
  return [...codes].sort().map((currency) => {
    const groups = summary.groups.flatMap((group) => {
      const figure = figuresIn(group).find((one) => one.currency === currency);
      return figure ? { ...group, totals: { [total]: figure.value } } : [];
    });
    return {
      currency: codes.size > 1 ? currency : undefined,
      source: { ...source, totalled: withCurrency(totalled, currency) },
      summary: { ...summary, groups: period ? groups : groups.sort((a, b) => amountOf(b) - amountOf(a)) },
    };
  });
}

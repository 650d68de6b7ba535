import type { Locale } from "@/lib/i18n/locale";
import { limits } from "@/lib/limits";
import { withCurrency } from "@/lib/records/record";
import type { Figures as Totals } from "@/lib/records/summaries/figures";
import type { Compared, DescribedDimension, Heading, Pivot } from "@/lib/records/summaries/pivot";
import { narrowed } from "../conditions/write-condition";
import { type Figure, type Figures, figuresOf } from "./figures";
import type { ChartSource } from "./source";
import type { PeriodLabels } from "./use-period-labels";

/** A pivot's figures as they are shown: worded, in one currency, and each with the address of its records. */

export interface Point {
  figure?: Figure;
  /** Absent where there are no records, or no filter for them. */
  href?: string;
  hasRecords: boolean;
}

export interface Datum extends Point {
  before?: Point;
}

/** A row or a column. */
export interface Line extends Datum {
  label: string;
  /** For an axis, which has little room. */
  shortLabel?: string;
  /** The period that it is compared with. */
  labelBefore?: string;
  heading?: Heading;
}

export interface Row extends Line {
  /** One for each column. */
  cells: Datum[];
}

export interface Grid {
  /** Present where there are several: a code, or null for the amounts with no known currency. */
  currency?: string | null;
  figures: Figures;
  rows: Row[];
  columns: Line[];
  total: Datum;
  /** What stands where there are no records. */
  blank: Datum;
}

export type AddressOf = (filter: string | null | undefined) => string;

export interface GridTools {
  locale: Locale;
  periodLabels: PeriodLabels;
  addressOf: AddressOf;
}

export const isFilled = ({ hasRecords, before }: Datum): boolean => hasRecords || Boolean(before?.hasRecords);

function gridOf(source: ChartSource, pivot: Pivot, tools: GridTools, currency?: string | null): Grid {
  const { total = "", totalled } = source;
  const inCurrency = totalled && currency !== undefined ? withCurrency(totalled, currency) : totalled;
  const figures = figuresOf({ ...source, totalled: inCurrency }, tools.locale);
  const pointOf = (
    found: Totals | undefined,
    start: ChartSource["filter"],
    parts: (string | null)[],
  ): Point => {
    const amount = found?.byCurrency?.[total]?.find((one) => one.currency === currency);
    if (!found?.count || (currency !== undefined && !amount)) {
      return { figure: figures.of(), hasRecords: false };
    }
    const filter = parts.length > 0 ? narrowed(start, parts.join(" and ")) : start;
    const canFilter = !parts.includes(null) && (filter ?? "").length <= limits.formulaLength;
    return {
      figure: figures.of(amount ? { count: found.count, totals: { [total]: amount.value } } : found),
      href: canFilter ? tools.addressOf(filter) : undefined,
      hasRecords: true,
    };
  };
  const datumOf = (found: Compared | undefined, ...headings: Heading[]): Datum => ({
    ...pointOf(
      found,
      source.filter,
      headings.map(({ filter }) => filter),
    ),
    before:
      pivot.filterBefore === undefined
        ? undefined
        : pointOf(
            found?.before,
            pivot.filterBefore,
            headings.map(({ before }) => before?.filter ?? null),
          ),
  });
  const lineOf = (heading: Heading, dimension?: DescribedDimension): Line => {
    const named = (day: unknown) =>
      dimension?.period && typeof day === "string" ? tools.periodLabels(day, dimension.period) : undefined;
    return {
      ...datumOf(heading, heading),
      ...(named(heading.value) ?? { label: heading.label }),
      labelBefore: named(heading.before?.value)?.label,
      heading,
    };
  };
  const cells = new Map(pivot.cells.map((cell) => [`${cell.row} ${cell.column}`, cell]));
  return {
    figures,
    rows: pivot.rows.map((row, down) => ({
      ...lineOf(row, pivot.by),
      cells: pivot.columns.map((column, across) => datumOf(cells.get(`${down} ${across}`), row, column)),
    })),
    columns: pivot.columns.map((column) => lineOf(column, pivot.split)),
    total: { ...datumOf(pivot.total), href: tools.addressOf(source.filter) },
    blank: datumOf(undefined),
  };
}

/** One for each currency, since amounts in different ones can share neither a bar nor an axis. */
export function gridsOf(source: ChartSource, pivot: Pivot, tools: GridTools): Grid[] {
  const amounts = [pivot.total, pivot.total.before, ...pivot.rows, ...pivot.cells].flatMap(
    (found) => found?.byCurrency?.[source.total ?? ""] ?? [],
  );
  const codes = [...new Set(amounts.map(({ currency }) => currency))].sort();
  if (codes.length === 0) return [gridOf(source, pivot, tools)];
  return codes.map((code) => ({
    ...gridOf(source, pivot, tools, code),
    currency: codes.length > 1 ? code : undefined,
  }));
}

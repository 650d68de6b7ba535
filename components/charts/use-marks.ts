import { useTranslations } from "next-intl";
import { formatDay } from "@/lib/i18n/dates";
import { labelOf } from "@/lib/i18n/text";
import type { Period } from "@/lib/models/views";
import type { Reference } from "@/lib/problems";
import type { Group, Summary } from "@/lib/records/summaries";
import { narrowed } from "../conditions/write-condition";
import { useViewerLocale } from "../locale";
import { type Figure, type Figures, figuresOf } from "./figures";
import { type Step, timeAxis } from "./periods";
import type { ChartSource } from "./source";

/** One bar, or one point of a line. */
export interface Mark {
  label: string;
  /** For an axis, which has little room. */
  shortLabel?: string;
  color?: string;
  figure?: Figure;
  /** Leads to its records. A period that has none leads nowhere. */
  href?: string;
  /** It stands for a long stretch with no records, which its label names. */
  isBreak?: boolean;
}

export interface Marks {
  marks: Mark[];
  figures: Figures;
  /** The records without a date, which have no place in time. */
  undated?: { count: number; href: string };
  /** Smaller groups, or earlier periods, are left out. */
  isCut: boolean;
}

export type AddressOf = (filter: string | null | undefined) => string;

function usePeriodLabels(): (day: string, period: Period) => Pick<Mark, "label" | "shortLabel"> {
  const t = useTranslations("charts");
  const locale = useViewerLocale();
  const [inMonth, inYear] = [{ day: "numeric" } as const, { year: "numeric" } as const].map(
    (part) =>
      new Intl.DateTimeFormat(locale.tag, {
        calendar: "gregory",
        numberingSystem: "latn",
        timeZone: "UTC",
        month: "short",
        ...part,
      }),
  );
  return (day, period) => {
    const [date, year] = [new Date(day), day.slice(0, 4)];
    if (period === "year") return { label: year };
    if (period === "quarter") return { label: t("quarter", { year, number: date.getUTCMonth() / 3 + 1 }) };
    if (period === "month") return { label: inYear?.format(date) ?? day };
    const label = period === "week" ? t("week", { day: formatDay(day, locale) }) : formatDay(day, locale);
    return { label, shortLabel: inMonth?.format(date) };
  };
}

export function useMarks(source: ChartSource, { groups, more }: Summary, addressOf: AddressOf): Marks {
  const t = useTranslations("common");
  const locale = useViewerLocale();
  const periodLabels = usePeriodLabels();
  const { by, period, grouped } = source;
  const figures = figuresOf(source, locale);
  const hrefOf = ({ filter }: Group): string =>
    addressOf(by ? narrowed(source.filter, filter) : source.filter);
  const nameOf = (value: unknown): Pick<Mark, "label" | "color"> => {
    if (value === null) return { label: t("empty"), color: "gray" };
    if (typeof value === "boolean") return { label: t(value ? "yes" : "no") };
    if (typeof value === "object") return { label: (value as Reference).title ?? t("withheld") };
    const option = grouped?.settings.options?.find(({ key }) => key === value);
    return option ? { label: labelOf(option, locale), color: option.color } : { label: String(value) };
  };
  if (!period) {
    const marks = groups.map((group) => ({
      ...nameOf(group.value),
      figure: figures.of(group),
      href: hrefOf(group),
    }));
    return { marks, figures, isCut: more };
  }

  const dated = new Map(
    groups.flatMap((group) => (group.value === null ? [] : [[String(group.value), group]])),
  );
  const undated = groups.find(({ value }) => value === null);
  const markOf = ({ day, until }: Step): Mark => {
    const labels = periodLabels(day, period);
    if (until) return { label: `${labels.label} – ${periodLabels(until, period).label}`, isBreak: true };
    const group = dated.get(day);
    return { ...labels, figure: figures.of(group), href: group && hrefOf(group) };
  };
  return {
    marks: timeAxis([...dated.keys()], period).map(markOf),
    figures,
    undated: undated && { count: undated.count, href: hrefOf(undated) },
    isCut: more,
  };
}

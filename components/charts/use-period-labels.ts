import { useTranslations } from "next-intl";
import { formatDay } from "@/lib/i18n/dates";
import type { Period } from "@/lib/models/views";
import { useViewerLocale } from "../locale";

export type PeriodLabels = (day: string, period: Period) => { label: string; shortLabel?: string };

export function usePeriodLabels(): PeriodLabels {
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

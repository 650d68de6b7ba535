import { useFormatter, useTranslations } from "next-intl";
import { useViewerLocale } from "../../locale";
import type { Schedule } from "./schedule";

export interface ScheduleWords {
  weekday(number: number, length?: "long" | "short"): string;
  month(number: number): string;
  /** Such as "Every Monday at 08:00". */
  schedule(schedule: Schedule): string;
}

/** A leap year that begins on a Monday. */
const YEAR = 2024;

export function useScheduleWords(): ScheduleWords {
  const t = useTranslations("workflow.schedule");
  const format = useFormatter();
  const { tag, language } = useViewerLocale();
  const write = (time: number, options: Intl.DateTimeFormatOptions, locale: string = language): string =>
    new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC", calendar: "gregory" }).format(time);
  const weekday: ScheduleWords["weekday"] = (number, length = "long") =>
    write(Date.UTC(YEAR, 0, number), { weekday: length });
  const month = (number: number): string => write(Date.UTC(YEAR, number - 1), { month: "long" });
  return {
    weekday,
    month,
    schedule({ period, interval, minute, hour, weekdays, day, month: number }) {
      const time = write(Date.UTC(YEAR, 0, 1, hour, minute), { timeStyle: "short" }, tag);
      if (period === "month" && day === "last") return t("says.lastDay", { time });
      if (period === "year" && day === "last") return t("says.lastDayOf", { month: month(number), time });
      const date = write(Date.UTC(YEAR, number - 1, Number(day) || 1), { month: "long", day: "numeric" });
      const days = format.list(weekdays.map((one) => weekday(one)));
      return t(`says.${period}`, { count: interval, minute, time, days, day, date });
    },
  };
}

"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { useViewerLocale } from "../../../locale";
import type { LayoutProps } from "../layout";
import { weeksOfMonth } from "../time/periods";
import { TimeFrame } from "../time/time-frame";
import { usePeriod } from "../time/use-period";
import { useSchedule } from "../time/use-schedule";
import { Agenda } from "./agenda";
import { Month } from "./month";
import { Week } from "./week";

const VIEWS = {
  month: { View: Month, perDay: 6 },
  week: { View: Week, perDay: 50 },
  agenda: { View: Agenda, perDay: 20 },
};

export default function CalendarLayout({ ref }: LayoutProps): ReactNode {
  const t = useTranslations("layouts.types");
  const { tag } = useViewerLocale();
  const period = usePeriod(["month", "week", "agenda"]);
  const { View, perDay } = VIEWS[period.zoom as keyof typeof VIEWS];
  const schedule = useSchedule({
    shown: period.zoom === "month" ? weeksOfMonth(period.date, tag) : period,
    perDay,
  });
  return (
    <TimeFrame ref={ref} label={t("calendar")} period={period} schedule={schedule}>
      <View />
    </TimeFrame>
  );
}

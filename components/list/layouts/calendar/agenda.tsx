import clsx from "clsx";
import { Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef } from "react";
import { useViewerLocale } from "../../../locale";
import { buttonStyle } from "../../../ui/button";
import { More, RecordLine } from "../time/record-lines";
import { daysIn } from "../time/spans";
import { useTime } from "../time/time-context";
import { DAY, floorTo, minuteOf } from "../time/wall-clock";
import { worded } from "../time/wording";
import { leftOut, onDay } from "./crowding";

/** The days that have records, each with a list of them. It opens at the period's own day. */
export function Agenda(): ReactNode {
  const t = useTranslations("calendar");
  const locale = useViewerLocale();
  const { period, schedule } = useTime();
  const isLoaded = schedule.counts !== undefined;
  const days = daysIn(period)
    .map((day) => ({
      day,
      entries: onDay(schedule.entries, day),
      more: leftOut(schedule, day, schedule.entries),
    }))
    .filter(({ entries, more }) => entries.length + more.count > 0);
  const opening = days.find(({ day }) => day >= minuteOf(period.date));
  const section = useRef<HTMLDivElement>(null);
  useEffect(() => void section.current?.scrollIntoView({ block: "start" }), [isLoaded, period.date]);
  if (days.length === 0) return isLoaded && <p className="m-auto p-8 text-muted">{t("nothing")}</p>;
  return days.map(({ day, entries, more }) => {
    const [name, address] = [worded("fullDay", locale, day), schedule.addressToAdd(day)];
    const isToday = day === floorTo(DAY, period.now);
    return (
      <div key={day} ref={day === opening?.day ? section : undefined}>
        <div className="sticky top-0 z-10 flex h-8 items-center gap-2 bg-panel ps-4 pe-2">
          <h3 className={clsx("font-medium", isToday && "text-accent")}>
            {worded("dayOfWeek", locale, day)}
          </h3>
          {isToday && <span className="text-xs text-muted">{t("today")}</span>}
          {address && (
            <a
              href={address}
              aria-label={t("addOn", { day: name })}
              className={clsx(buttonStyle("ghost", true), "ms-auto")}
            >
              <Plus />
            </a>
          )}
        </div>
        <ul className="px-2 py-1">
          {entries
            .toSorted((a, b) => a.span.from - b.span.from)
            .map(({ record }) => (
              <RecordLine key={record.id} record={record} />
            ))}
        </ul>
        <div className="px-6.5 pb-1 empty:hidden">
          <More {...more} label={name} />
        </div>
      </div>
    );
  });
}

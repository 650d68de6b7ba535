"use client";

import { isWeekend, parseDate } from "@internationalized/date";
import clsx from "clsx";
import { ChevronDown, ChevronUp } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef } from "react";
import { settingOf } from "@/lib/models/layouts";
import { useViewerLocale } from "../../../locale";
import { Button, IconButton } from "../../../ui/button";
import { useList } from "../../controller/list-context";
import { SearchBox } from "../../toolbar/search-box";
import type { LayoutProps } from "../layout";
import { RecordsPopover } from "../time/record-lines";
import { placed } from "../time/surfaces";
import { useTime } from "../time/time-context";
import { TimeFrame } from "../time/time-frame";
import { usePeriod } from "../time/use-period";
import { useSchedule } from "../time/use-schedule";
import { DAY, dayAt, floorTo, HOUR, minuteOf } from "../time/wall-clock";
import { worded } from "../time/wording";
import { type Scale, scaleOf } from "./scale";
import { ROW_HEAD, TimelineRow } from "./timeline-row";
import { hasSeveralValues, type Rows, useRows } from "./use-rows";

const MORNING = 8 * HOUR;
const PER_DAY = { day: 50, week: 20, month: 10, agenda: 10 };

function Heading({
  scale: { unit, columns, columnRem },
  children,
}: {
  scale: Scale;
  children: ReactNode;
}): ReactNode {
  const locale = useViewerLocale();
  const { period } = useTime();
  // Where the period is wider than the screen, it opens at its own day.
  const opening = floorTo(unit, minuteOf(period.date) + MORNING);
  const cell = useRef<HTMLDivElement>(null);
  useEffect(
    () => void cell.current?.scrollIntoView({ block: "nearest", inline: "start" }),
    [opening, period.zoom],
  );
  return (
    <div className="sticky top-0 z-30 flex h-11 shrink-0 border-b bg-page">
      <div className={clsx(ROW_HEAD, "flex items-center px-2")}>{children}</div>
      <div aria-hidden className="flex flex-1 text-xs">
        {columns.map((from) => (
          <div
            key={from}
            ref={from === opening ? cell : undefined}
            style={{ minWidth: `${columnRem}rem` }}
            className={clsx(
              "flex w-0 flex-1 scroll-ms-40 flex-col justify-center whitespace-nowrap sm:scroll-ms-64",
              unit === DAY && "items-center",
            )}
          >
            <span className="text-muted">
              {worded(unit < DAY ? "hour" : period.zoom === "month" ? "initial" : "weekday", locale, from)}
            </span>
            {unit === DAY && (
              <span
                className={clsx(
                  "grid h-5 min-w-5 place-items-center rounded-full tabular-nums",
                  from === floorTo(DAY, period.now) && "bg-accent-solid font-semibold text-on-solid",
                )}
              >
                {worded("number", locale, from)}
              </span>
            )}
          </div>
        ))}
      </div>
    </div>
  );
}

/** The columns' lines, the weekends and the present, once behind all the rows. */
function Backdrop({ scale: { unit, columns } }: { scale: Scale }): ReactNode {
  const { tag } = useViewerLocale();
  const { now, ...period } = useTime().period;
  return (
    <div className="pointer-events-none absolute inset-0 -z-10 ms-32 flex sm:ms-56">
      {columns.map((from) => (
        <div
          key={from}
          className={clsx(
            "flex-1 border-e border-line/60",
            unit === DAY && isWeekend(parseDate(dayAt(from)), tag) && "bg-panel",
          )}
        />
      ))}
      {now >= period.from && now < period.to && (
        <div
          className="absolute inset-y-0 border-s border-accent/60"
          style={placed("across", { from: now, to: now }, period)}
        />
      )}
    </div>
  );
}

function Chart({ rows = [], search }: Rows): ReactNode {
  const { period, schedule } = useTime();
  const { by } = schedule.fields;
  const scale = scaleOf(period, schedule.hasTimes);
  // The row for no value is of use only if a record is in it, or could be put there.
  const hasEmptyRow = !by || (!by.required && !by.readOnly) || Boolean(schedule.counts?.rows?.[0]?.count);
  return (
    <div className="flex min-w-min flex-1 flex-col">
      <Heading scale={scale}>
        {by && search ? (
          <SearchBox value={search.text} label={by.label} onSearch={search.set} />
        ) : (
          <span className="truncate px-2 text-xs font-medium text-muted">{by?.label}</span>
        )}
      </Heading>
      <div className="relative flex flex-1 flex-col">
        <Backdrop scale={scale} />
        {rows.map(
          (row, index) =>
            (row.key !== null || hasEmptyRow) && (
              <TimelineRow key={JSON.stringify(row.key)} row={row} index={index} scale={scale} />
            ),
        )}
        <div className={clsx(ROW_HEAD, "flex-1")} />
      </div>
    </div>
  );
}

/** Turns the pages of rows, and leads to the period's records that are not on this one. */
function RowTools({ toPrevious, toNext }: Rows): ReactNode {
  const t = useTranslations("calendar");
  const { others } = useTime().schedule.counts ?? {};
  const label = t(others?.exact ? "inOtherRows" : "inOtherRowsAtLeast", { count: others?.count ?? 0 });
  return (
    <div className="flex items-center empty:hidden">
      {others && others.count > 0 && (
        <RecordsPopover label={label} filter={others.filter} exact={others.exact}>
          <Button variant="ghost">{label}</Button>
        </RecordsPopover>
      )}
      {(toPrevious || toNext) && (
        <>
          <IconButton
            icon={ChevronUp}
            label={t("previousRows")}
            disabled={!toPrevious}
            onClick={toPrevious}
          />
          <IconButton icon={ChevronDown} label={t("nextRows")} disabled={!toNext} onClick={toNext} />
        </>
      )}
    </div>
  );
}

export default function TimelineLayout({ ref }: LayoutProps): ReactNode {
  const t = useTranslations("layouts.types");
  const { model, layout } = useList();
  const period = usePeriod(["day", "week", "month"]);
  const by = model.fields.find(({ key }) => key === settingOf(layout, "by"));
  const paged = useRows(by);
  const read = useSchedule({
    shown: period,
    perDay: PER_DAY[period.zoom],
    rows: paged.rows?.map(({ key }) => key),
  });
  const { problems, retry } = paged.problems.length > 0 ? paged : read;
  const schedule = { ...read, problems, retry, isLoading: read.isLoading || paged.isLoading };
  return (
    <TimeFrame
      {...{ ref, period, schedule }}
      label={t("timeline")}
      // A bar has only the first few of several values, so it could not say what the others are to be.
      rows={by && !hasSeveralValues(by) ? paged.rows : undefined}
      tools={<RowTools {...paged} />}
    >
      <Chart {...paged} />
    </TimeFrame>
  );
}

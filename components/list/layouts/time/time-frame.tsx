import { CalendarOff, CalendarSearch, ChevronLeft, ChevronRight } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, type RefObject, useEffect, useId, useImperativeHandle, useRef } from "react";
import { useViewerLocale } from "../../../locale";
import { Button, IconButton } from "../../../ui/button";
import { Notice } from "../../../ui/notice";
import { ProgressBar } from "../../../ui/progress-bar";
import { useList } from "../../controller/list-context";
import type { LayoutProps } from "../layout";
import { canShow, turned } from "./periods";
import { RecordsPopover } from "./record-lines";
import { TimeContext, useTime } from "./time-context";
import { type RowTargets, useDrag } from "./use-drag";
import type { Period } from "./use-period";
import type { Schedule } from "./use-schedule";
import { DAY } from "./wall-clock";
import { worded } from "./wording";

function PeriodBar({ tools }: { tools?: ReactNode }): ReactNode {
  const t = useTranslations("calendar");
  const locale = useViewerLocale();
  const { period, schedule } = useTime();
  const { zoom, from, to, date, show } = period;
  const { undated } = schedule;
  const { search } = useList().query;
  const title =
    zoom === "day"
      ? worded("fullDay", locale, from)
      : zoom === "week"
        ? worded("day", locale, from, to - DAY)
        : worded("month", locale, from);
  const turn = (direction: 1 | -1) => () => show(turned(zoom, date, direction));
  return (
    <div className="flex shrink-0 flex-wrap items-center gap-x-2 gap-y-1 border-b px-4 py-1.5">
      <div className="flex min-w-0 grow items-center gap-1">
        <h2
          aria-live="polite"
          className="min-w-0 truncate text-base font-semibold max-sm:grow sm:order-last sm:ms-1"
        >
          {title}
        </h2>
        <Button aria-keyshortcuts="T" className="h-7! px-2.5!" onClick={() => show(null)}>
          {t("today")}
        </Button>
        <IconButton
          icon={ChevronLeft}
          label={t("earlier")}
          aria-keyshortcuts="P"
          disabled={!canShow(turned(zoom, date, -1))}
          onClick={turn(-1)}
        />
        <IconButton
          icon={ChevronRight}
          label={t("later")}
          aria-keyshortcuts="N"
          disabled={!canShow(turned(zoom, date, 1))}
          onClick={turn(1)}
        />
      </div>
      {tools}
      {/* What is searched for is often in another period. */}
      {search && (
        <RecordsPopover label={t("matches")} filter="true">
          <Button variant="ghost" icon={CalendarSearch}>
            {t("matches")}
          </Button>
        </RecordsPopover>
      )}
      {undated && undated.count.value > 0 && (
        <RecordsPopover label={t("undated")} filter={undated.filter} isUndated>
          <Button variant="ghost" icon={CalendarOff}>
            {t(undated.count.exact ? "undatedCount" : undated.count.more ? "undatedMore" : "undatedAbout", {
              count: undated.count.value,
            })}
          </Button>
        </RecordsPopover>
      )}
      <div role="group" aria-label={t("zoom")} className="flex rounded-md bg-hover p-0.5 max-sm:grow">
        {period.zooms.map((offered) => (
          <button
            key={offered}
            type="button"
            aria-pressed={offered === zoom}
            className="h-6 grow rounded-sm px-2.5 font-medium text-muted hover:text-ink aria-pressed:bg-page aria-pressed:text-ink aria-pressed:shadow-xs"
            onClick={() => period.setZoom(offered)}
          >
            {t(`zooms.${offered}`)}
          </button>
        ))}
      </div>
    </div>
  );
}

/** A browser scrolls under a finger without asking, unless such a listener was there before the touch. */
function useHoldableTouches(scroller: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    const listening = new AbortController();
    scroller.current?.addEventListener("touchmove", () => {}, { passive: false, signal: listening.signal });
    return () => listening.abort();
  }, [scroller]);
}

interface TimeFrameProps extends LayoutProps {
  label: string;
  period: Period;
  schedule: Schedule;
  rows?: RowTargets;
  /** Further controls beside those of the period. */
  tools?: ReactNode;
  children: ReactNode;
}

/** What a calendar and a timeline share: the controls of the period, and the dragging of what is in it. */
export function TimeFrame({
  ref,
  label,
  period,
  schedule,
  rows,
  tools,
  children,
}: TimeFrameProps): ReactNode {
  const t = useTranslations("calendar");
  const scroller = useRef<HTMLDivElement>(null);
  const drag = useDrag(schedule, period, scroller, rows);
  const hintId = useId();
  useHoldableTouches(scroller);
  useImperativeHandle(ref, () => ({
    focusRecords() {
      const bars = [...(scroller.current?.querySelectorAll<HTMLElement>("[data-record]") ?? [])];
      (bars[bars.findIndex((bar) => bar === document.activeElement) + 1] ?? bars[0])?.focus();
    },
  }));
  const [problem] = schedule.problems;
  return (
    <TimeContext value={{ period, schedule, drag, hintId }}>
      <PeriodBar tools={tools} />
      {problem && (
        <div className="p-3">
          <Notice>
            <p>{problem.message}</p>
            <Button onClick={schedule.retry}>{t("retry")}</Button>
          </Notice>
        </div>
      )}
      <div className="relative flex min-h-0 flex-1 flex-col">
        <div
          ref={scroller}
          role="region"
          aria-label={label}
          aria-busy={schedule.isLoading}
          tabIndex={0}
          className="relative isolate flex min-h-0 flex-1 flex-col overflow-auto -outline-offset-2"
        >
          {children}
        </div>
        <p role="status" className="pointer-events-none absolute inset-x-4 bottom-3 flex justify-center">
          {drag.draft && <bdi className="floating px-3 py-1.5 font-medium">{drag.draft.summary}</bdi>}
        </p>
      </div>
      <p id={hintId} hidden>
        {t("howToMove")}
      </p>
      {schedule.isLoading && <ProgressBar />}
    </TimeContext>
  );
}

import clsx from "clsx";
import { useTranslations } from "next-intl";
import type { CSSProperties, KeyboardEvent, ReactNode } from "react";
import { useViewerLocale } from "../../../locale";
import { Bar, Ghost } from "../time/bar";
import { More } from "../time/record-lines";
import { clip, daysIn, type Span, touches, wholeDays } from "../time/spans";
import { stack } from "../time/stacking";
import { placed, surface } from "../time/surfaces";
import { useTime } from "../time/time-context";
import { arrowOf, type Motion } from "../time/use-drag";
import type { Entry } from "../time/use-schedule";
import { DAY, dayAt, floorTo, WEEK } from "../time/wall-clock";
import { worded } from "../time/wording";
import { leftOut } from "./crowding";

/** The height of a bar, and of the lines above and below the bars, in rem. */
export const LINE_REM = 1.5;
export const HEAD_REM = 1.75;

const BY_DAYS: Motion = { axis: "across", step: DAY, across: DAY, down: WEEK };

/** The days are one stop for Tab, and the arrows lead from one to the next. */
function stepToDay(day: number, event: KeyboardEvent): void {
  const arrow = arrowOf(event);
  if (!arrow || event.altKey || event.metaKey) return;
  event.preventDefault();
  document
    .querySelector<HTMLElement>(`a[data-day="${dayAt(day + arrow[0] * DAY + arrow[1] * WEEK)}"]`)
    ?.focus();
}

function Day({ day, children }: { day: number; children: ReactNode }): ReactNode {
  const t = useTranslations("calendar");
  const locale = useViewerLocale();
  const { period, schedule } = useTime();
  const address = schedule.addressToAdd(day);
  const isToday = day === floorTo(DAY, period.now);
  return (
    <div
      className={clsx(
        "relative min-w-0 not-last:border-e",
        (day < period.from || day >= period.to) && "bg-panel text-muted",
      )}
    >
      {address && (
        <a
          href={address}
          data-day={dayAt(day)}
          aria-label={t("addOn", { day: worded("fullDay", locale, day) })}
          tabIndex={dayAt(day) === period.date ? 0 : -1}
          draggable={false}
          className="absolute inset-0 cursor-cell -outline-offset-2 hover:bg-hover/50"
          onKeyDown={(event) => stepToDay(day, event)}
        />
      )}
      <time
        dateTime={dayAt(day)}
        aria-current={isToday ? "date" : undefined}
        className={clsx(
          "pointer-events-none relative m-1 grid h-5 w-fit min-w-5 place-items-center rounded-full px-1 text-xs tabular-nums",
          isToday && "bg-accent-solid font-semibold text-on-solid",
        )}
      >
        {worded("number", locale, day)}
      </time>
      {children}
    </div>
  );
}

interface DayBandProps {
  week: Span;
  entries: Entry[];
  /** How many bars may stand above one another. The rest are counted. */
  levels: number;
  /** Records of these days that are drawn in another place. */
  elsewhere?: Entry[];
  className?: string;
}

/** The days of a week side by side, with each record as a bar across its days. */
export function DayBand({ week, entries, levels, elsewhere = [], className }: DayBandProps): ReactNode {
  const locale = useViewerLocale();
  const { schedule, drag } = useTime();
  const roomOf = ({ span }: Entry): Span => clip(wholeDays(span), week);
  const bars = stack(
    entries.filter(({ span }) => touches(span, week)),
    roomOf,
  ).filter(({ level }) => level < levels);
  const drawn = [...bars.map(({ item }) => item), ...elsewhere];
  const topOf = (level: number): string => `${HEAD_REM + level * LINE_REM}rem`;
  const at = (room: Span, level: number): CSSProperties => ({
    ...placed("across", room, week),
    top: topOf(level),
    height: `${LINE_REM}rem`,
  });
  const used = Math.max(0, ...bars.map(({ level }) => level + 1));
  const days = daysIn(week).map((day) => ({ day, more: leftOut(schedule, day, drawn) }));
  const { draft } = drag;
  return (
    <div
      {...surface("across", week)}
      style={{
        minHeight: topOf(used + (days.some(({ more }) => more.count > 0 || more.exact === false) ? 1 : 0.25)),
      }}
      className={clsx("relative grid grid-cols-7", className)}
    >
      {days.map(({ day, more }) => (
        <Day key={day} day={day}>
          <div className="absolute inset-x-px flex" style={{ top: topOf(used) }}>
            <More {...more} label={worded("fullDay", locale, day)} />
          </div>
        </Day>
      ))}
      {bars.map(({ item, room, level }) => (
        <Bar
          key={item.record.id}
          entry={item}
          within={week}
          motion={BY_DAYS}
          level={level}
          style={at(room, level)}
        />
      ))}
      {draft?.motion === BY_DAYS && touches(draft.span, week) && (
        <Ghost title={draft.record.title} style={at(roomOf(draft), Math.min(draft.level, used))} />
      )}
    </div>
  );
}

export function Weekdays({ week }: { week: Span }): ReactNode {
  const locale = useViewerLocale();
  return (
    <div
      aria-hidden
      className="sticky top-0 z-20 grid h-7 shrink-0 grid-cols-7 items-center border-b bg-page text-xs text-muted"
    >
      {daysIn(week).map((day) => (
        <span key={day} className="truncate px-2">
          <span className="max-sm:hidden">{worded("weekday", locale, day)}</span>
          <span className="sm:hidden">{worded("initial", locale, day)}</span>
        </span>
      ))}
    </div>
  );
}

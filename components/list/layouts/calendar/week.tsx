import { type MouseEvent, type ReactNode, useEffect, useRef } from "react";
import { useViewerLocale } from "../../../locale";
import { followLink } from "../../../ui/follow-link";
import { useMediaQuery } from "../../../ui/use-media-query";
import { Bar, Ghost } from "../time/bar";
import { daysIn, type Span, touches } from "../time/spans";
import { atLeast, stack, type Stacked } from "../time/stacking";
import { placed, spotAt, surface } from "../time/surfaces";
import { useTime } from "../time/time-context";
import type { Motion } from "../time/use-drag";
import type { Entry } from "../time/use-schedule";
import { DAY, floorTo, HOUR } from "../time/wall-clock";
import { worded } from "../time/wording";
import { onDay } from "./crowding";
import { DayBand, Weekdays } from "./day-band";

const BY_HOURS: Motion = { axis: "down", step: 15, across: DAY, down: 15 };
const HALF_HOUR = HOUR / 2;
const HOURS = Array.from({ length: 24 }, (_, hour) => hour * HOUR);
const MORNING = 7 * HOUR;
const MOST_ALL_DAY = 3;

const wholeDay = (day: number): Span => ({ from: day, to: day + DAY });
const isShort = ({ span }: Entry): boolean => span.to - span.from < DAY;

function Hours({ day, bars, abreast }: { day: number; bars: Stacked<Entry>[]; abreast: number }): ReactNode {
  const { period, schedule, drag } = useTime();
  const [within, { draft }] = [wholeDay(day), drag];
  const add = ({ target, currentTarget, clientX, clientY }: MouseEvent): void => {
    const spot = target === currentTarget && spotAt("down", clientX, clientY);
    const address = spot && schedule.addressToAdd(day, floorTo(HALF_HOUR, spot.minute) - day);
    if (address) followLink(address);
  };
  return (
    // The keyboard adds by the day's link above.
    <div {...surface("down", within)} className="relative border-s" onClick={add}>
      {bars.map(({ item, room, level, levels }) => {
        const share = 100 / Math.min(levels, abreast);
        const style = {
          ...placed("down", room, within),
          insetInlineStart: `${level * share}%`,
          width: `${share}%`,
        };
        return (
          <Bar
            key={item.record.id}
            entry={item}
            within={within}
            motion={BY_HOURS}
            level={level}
            style={style}
          />
        );
      })}
      {draft?.motion === BY_HOURS && touches(draft.span, within) && (
        <Ghost
          title={draft.record.title}
          style={{ ...placed("down", atLeast(HALF_HOUR, draft.span, within), within), width: "100%" }}
        />
      )}
      {floorTo(DAY, period.now) === day && (
        <div
          className="pointer-events-none absolute inset-x-0 border-t border-accent"
          style={placed("down", { from: period.now, to: period.now }, within)}
        />
      )}
    </div>
  );
}

/** What is shorter than a day stands at its hours, and the rest above them. */
function TimedWeek(): ReactNode {
  const locale = useViewerLocale();
  const { shown, entries } = useTime().schedule;
  const abreast = useMediaQuery("(width < 64rem)") ? 2 : 4;
  const morning = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const line = morning.current;
    line?.closest("[role=region]")?.scrollTo({ top: line.offsetTop });
  }, []);
  const short = entries.filter(isShort);
  const stacks = daysIn(shown).map((day) => ({
    day,
    bars: stack(onDay(short, day), ({ span }) => atLeast(HALF_HOUR, span, wholeDay(day))),
  }));
  // One that crosses midnight is drawn on both days or on neither, so that each day's count is true.
  const crowdedOut = new Set(
    stacks.flatMap(({ bars }) => bars.flatMap(({ item, level }) => (level < abreast ? [] : item))),
  );
  return (
    <div>
      <div className="sticky top-0 z-20 flex border-b bg-page">
        <div className="w-10 shrink-0 sm:w-14" />
        <div className="min-w-0 flex-1">
          <Weekdays week={shown} />
          <DayBand
            week={shown}
            entries={entries.filter((entry) => !isShort(entry))}
            levels={MOST_ALL_DAY}
            elsewhere={short.filter((entry) => !crowdedOut.has(entry))}
            className="border-s"
          />
        </div>
      </div>
      <div className="relative">
        {HOURS.map((hour) => (
          <div key={hour} ref={hour === MORNING ? morning : undefined} aria-hidden className="h-12 border-b">
            <div className="w-10 truncate ps-1 pt-0.5 text-xs text-muted sm:w-14 sm:ps-2">
              {worded("hour", locale, hour)}
            </div>
          </div>
        ))}
        <div className="absolute inset-0 ms-10 grid grid-cols-7 sm:ms-14">
          {stacks.map(({ day, bars }) => (
            <Hours
              key={day}
              day={day}
              abreast={abreast}
              bars={bars.filter(({ item }) => !crowdedOut.has(item))}
            />
          ))}
        </div>
      </div>
    </div>
  );
}

export function Week(): ReactNode {
  const { shown, entries, hasTimes } = useTime().schedule;
  if (hasTimes) return <TimedWeek />;
  return (
    <>
      <Weekdays week={shown} />
      <DayBand week={shown} entries={entries} levels={Infinity} className="flex-1" />
    </>
  );
}

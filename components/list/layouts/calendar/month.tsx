import { type ReactNode, useEffect, useRef, useState } from "react";
import { daysIn } from "../time/spans";
import { useTime } from "../time/time-context";
import { WEEK } from "../time/wall-clock";
import { DayBand, HEAD_REM, LINE_REM, Weekdays } from "./day-band";

const FEWEST_LEVELS = 2;

/** As many bars in each week as the window has room for. */
export function Month(): ReactNode {
  const { shown, entries } = useTime().schedule;
  const weeks = daysIn(shown).filter((_, index) => index % 7 === 0);
  const box = useRef<HTMLDivElement>(null);
  const [heightRem, setHeightRem] = useState(0);
  useEffect(() => {
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const observer = new ResizeObserver(([seen]) => setHeightRem((seen?.contentRect.height ?? 0) / rem));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  const levels = Math.max(Math.floor((heightRem / weeks.length - HEAD_REM) / LINE_REM) - 1, FEWEST_LEVELS);
  return (
    <>
      <Weekdays week={{ from: shown.from, to: shown.from + WEEK }} />
      <div ref={box} className="flex min-h-0 flex-1 flex-col">
        {weeks.map((from) => (
          <DayBand
            key={from}
            week={{ from, to: from + WEEK }}
            entries={entries}
            levels={levels}
            className="flex-1 not-last:border-b"
          />
        ))}
      </div>
    </>
  );
}

import clsx from "clsx";
import type { CSSProperties, ReactNode } from "react";
import { translate } from "@/lib/i18n/text";
import { useViewerLocale } from "../../../locale";
import { useList } from "../../controller/list-context";
import { openingAddress, RecordMarks } from "../shared/record-card";
import type { Span } from "./spans";
import { useTime } from "./time-context";
import { colouringOption, tintOf } from "./tint";
import type { Held } from "./use-drag";
import type { Entry } from "./use-schedule";
import { DAY, HOUR } from "./wall-clock";
import { worded, wordedDates } from "./wording";

interface BarProps extends Omit<Held, "record"> {
  entry: Entry;
  /** The period of its surface, at whose ends it may be cut off. */
  within: Span;
  style: CSSProperties;
}

const GRIPS = {
  across: {
    start: "inset-y-0 inset-s-0 w-[min(0.5rem,25%)] cursor-ew-resize pointer-coarse:w-[min(1rem,30%)]",
    end: "inset-y-0 inset-e-0 w-[min(0.5rem,25%)] cursor-ew-resize pointer-coarse:w-[min(1rem,30%)]",
  },
  down: {
    start: "inset-x-0 top-0 h-1 cursor-ns-resize",
    end: "inset-x-0 bottom-0 h-1.5 cursor-ns-resize pointer-coarse:h-[min(1rem,30%)]",
  },
};

/** A record on a surface. A click opens it, and a drag moves it or one of its ends. */
export function Bar({ entry: { record, span }, within, style, ...held }: BarProps): ReactNode {
  const [list, locale] = [useList(), useViewerLocale()];
  const { schedule, drag, hintId } = useTime();
  const { axis } = held.motion;
  const option = colouringOption(list, record);
  const label = [
    record.title,
    wordedDates(record.values, schedule.dating, locale),
    option && (translate(option.label, locale) ?? option.key),
  ]
    .filter(Boolean)
    .join(", ");
  const isCut = { start: span.from < within.from, end: span.to > within.to };
  const length = span.to - span.from;
  const showsTime =
    schedule.hasTimes && !isCut.start && length < DAY && (axis === "across" || length >= HOUR);
  const [grips, handlers] = [drag.gripsOf(record), drag.handlers({ ...held, record })];
  return (
    <a
      href={openingAddress(list, record)}
      title={label}
      aria-label={label}
      aria-current={list.panel.openId === record.id || undefined}
      aria-describedby={handlers.onKeyDown && hintId}
      data-record={record.id}
      draggable={false}
      style={{ ...style, ...tintOf(list, record) }}
      className={clsx(
        // The gap between bars is a border, so that it can be pressed too.
        "tinted group absolute flex gap-x-1.5 overflow-hidden rounded-[5px] border border-transparent bg-clip-padding px-1.5 text-xs -outline-offset-1 select-none [-webkit-touch-callout:none] max-sm:px-1",
        "inset-ring inset-ring-(--tint)/20 hover:inset-ring-(--tint)/60 aria-[current]:inset-ring-2 aria-[current]:inset-ring-accent",
        axis === "down" ? "flex-col py-0.75" : "flex-wrap *:flex *:h-full *:items-center",
        axis === "across" && [isCut.start && "rounded-s-none", isCut.end && "rounded-e-none"],
        drag.draft?.record.id === record.id && "opacity-45",
      )}
      {...handlers}
    >
      <span className="max-w-full shrink-0 font-medium">
        <span className="block truncate">{record.title}</span>
      </span>
      {showsTime && <span className="truncate tabular-nums">{worded("time", locale, span.from)}</span>}
      <span className="flex gap-1 empty:hidden">
        <RecordMarks record={record} />
      </span>
      {(["start", "end"] as const).map(
        (grip) =>
          grips.includes(grip) &&
          !isCut[grip] && (
            <span
              key={grip}
              data-grip={grip}
              className={clsx("absolute group-hover:bg-(--tint)/25", GRIPS[axis][grip])}
            />
          ),
      )}
    </a>
  );
}

/** Where the held record would land. */
export function Ghost({ title, style }: { title: string | null; style: CSSProperties }): ReactNode {
  return (
    <div aria-hidden className="pointer-events-none absolute z-10 p-px" style={style}>
      <div className="size-full overflow-hidden rounded-sm bg-accent-solid px-1.5 text-xs font-medium text-on-solid shadow-float">
        <div className="h-full max-h-6.5 content-center truncate">{title}</div>
      </div>
    </div>
  );
}

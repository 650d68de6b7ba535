import clsx from "clsx";
import { scaleLinear } from "d3-scale";
import { type KeyboardEvent, type PointerEvent, type ReactNode, useState } from "react";
import { tintStyle } from "../../ui/badge";
import { FigureText } from "./figure-text";
import type { Line } from "../grid";
import { extentOf, lanesIn, type Mark } from "./marks";
import { nextPart, pointedPart, SpokenList, styleOf } from "./parts";
import { Change, Legend, Readout } from "./readout";

interface BarsProps {
  title: string;
  marks: Mark[];
  columns: Line[];
}

/** A lane's height in pixels, with its gap, for one, two and more of them. */
const laneHeight = (lanes: number): number => (lanes === 1 ? 15 : lanes === 2 ? 11 : 8);

/** The bars are horizontal, so that long names fit. Each is a link, with its name and figure as text. */
export function Bars({ title, marks, columns }: BarsProps): ReactNode {
  const [pointed, setPointed] = useState<{ mark: number; part?: number }>();
  const along = scaleLinear(extentOf(marks), [0, 100]);
  const lanes = lanesIn(marks);
  const height = laneHeight(lanes);
  const isCompared = marks[0]?.before !== undefined;
  const hasParts = isCompared || columns.length > 0;
  const current = marks[pointed?.mark ?? -1];
  const part = current?.parts[pointed?.part ?? -1];

  const handlersFor = (mark: Mark, index: number) => {
    const point = (event: PointerEvent): void => setPointed({ mark: index, part: pointedPart(event) });
    return {
      onPointerDown: point,
      onPointerMove: point,
      onPointerLeave: ({ pointerType }: PointerEvent) => pointerType === "mouse" && setPointed(undefined),
      onFocus: () => mark !== current && setPointed({ mark: index }),
      onKeyDown(event: KeyboardEvent) {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
        if (!step || event.altKey || event.metaKey) return;
        event.preventDefault();
        const forwards = event.currentTarget.matches(":dir(rtl)") ? -step : step;
        setPointed({ mark: index, part: nextPart(mark, pointed?.part, forwards) });
      },
    };
  };

  return (
    <div className="relative flex min-h-0 max-w-4xl flex-col">
      {hasParts && <Readout mark={current} part={part} columns={columns} />}
      <ul
        aria-label={title}
        className="-mx-2 grid max-h-64 grid-cols-[fit-content(40%)_1fr_auto] overflow-y-auto"
      >
        {marks.map((mark, index) => {
          const { label, heading, figure, parts } = mark;
          const color = columns.length === 0 ? heading?.color : undefined;
          const { href = mark.before?.href } = (mark === current && part) || mark;
          return (
            <li key={index} className="col-span-full grid grid-cols-subgrid">
              <a
                href={href}
                className="col-span-full grid min-h-7 grid-cols-subgrid items-center gap-3 rounded-md px-2 py-1 -outline-offset-2 hover:bg-hover"
                {...(hasParts && handlersFor(mark, index))}
              >
                <span title={label} className="truncate">
                  {label}
                </span>{" "}
                <span style={{ ...(color && tintStyle(color)), height: lanes * height }} className="relative">
                  {parts.map(
                    (one, at) =>
                      one.hasRecords && (
                        <span
                          key={at}
                          data-part={at}
                          style={{
                            ...styleOf(columns, one, color && "var(--tint)").bar,
                            top: one.lane * height,
                            height: height - 1,
                            insetInlineStart: `${along(Math.min(one.from, one.to))}%`,
                            inlineSize: `calc(${Math.abs(along(one.to) - along(one.from))}% - 1px)`,
                          }}
                          className={clsx(
                            "absolute min-w-0.5 rounded-xs outline-ink forced-color-adjust-none",
                            one === part && "z-1 outline",
                          )}
                        />
                      ),
                  )}
                </span>
                <span className="flex justify-end gap-2 tabular-nums">
                  <FigureText figure={figure} />
                  {isCompared && (
                    <span className="min-w-11 self-center text-end text-xs text-muted">
                      {" "}
                      <Change datum={mark} />
                    </span>
                  )}
                </span>
              </a>
            </li>
          );
        })}
      </ul>
      <Legend
        columns={columns}
        cells={current?.cells ?? columns}
        pointed={part?.column}
        isCompared={isCompared}
      />
      {hasParts && <SpokenList title={title} marks={marks} columns={columns} />}
    </div>
  );
}

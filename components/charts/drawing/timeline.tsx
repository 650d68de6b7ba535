import clsx from "clsx";
import { scaleLinear } from "d3-scale";
import { useTranslations } from "next-intl";
import { type KeyboardEvent, type PointerEvent, type ReactNode, useState } from "react";
import type { Grid } from "../grid";
import { extentOf, type Mark } from "./marks";
import { nextPart, pointedPart, SpokenList } from "./parts";
import { BarPlot, LinePlot } from "./plot";
import { Legend, Readout } from "./readout";

const LINES = 3;
const LABELS = 7;

interface TimelineProps extends Pick<Grid, "columns" | "figures"> {
  title: string;
  isLine: boolean;
  marks: Mark[];
}

/**
 * Periods run left to right in every language. A year of days would make too many narrow targets, so the whole plot is
 * one link, to the period selected by the pointer or the arrow keys.
 */
export function Timeline({ title, isLine, marks, columns, figures }: TimelineProps): ReactNode {
  const t = useTranslations("charts");
  const [pointed, setPointed] = useState<{ mark: number; part?: number }>();
  const last = marks.length - 1;
  const at = Math.max(
    0,
    Math.min(pointed?.mark ?? marks.findLastIndex(({ hasRecords }) => hasRecords), last),
  );
  const current = marks[at];
  const isCompared = marks[0]?.before !== undefined;
  const hasParts = isCompared || columns.length > 0;
  const part = hasParts ? current?.parts[pointed?.part ?? -1] : undefined;
  const href = (part ?? current)?.href;
  const Plot = isLine ? LinePlot : BarPlot;

  const amounts = extentOf(marks);
  const unit = figures.unitFor(Math.max(...amounts.map(Math.abs)));
  const [least, most] = [amounts[0] / unit, amounts[1] / unit];
  const inUnits = scaleLinear([least, most === least ? 1 : most], [100, 0]).nice(LINES);
  const ticks = inUnits.ticks(LINES).filter((tick) => figures.hasFractions || Number.isInteger(tick));
  const down = scaleLinear(
    inUnits.domain().map((end) => end * unit),
    inUnits.range(),
  );
  const step = 100 / marks.length;
  const labelled = Math.ceil(marks.length / LABELS);

  const point = (event: PointerEvent): void => {
    const { left, width } = event.currentTarget.getBoundingClientRect();
    const { target, clientX } = event;
    // A point's target can reach into the next period, so it is placed by its middle.
    const box =
      target instanceof HTMLElement && target.dataset.part ? target.getBoundingClientRect() : undefined;
    const isScrubbing = event.pointerType === "touch" && event.type === "pointermove";
    const x = box && !isScrubbing ? box.left + box.width / 2 : clientX;
    setPointed({ mark: Math.floor(((x - left) / width) * marks.length), part: pointedPart(event) });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const mark = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last }[event.key];
    const rise = hasParts ? { ArrowUp: 1, ArrowDown: -1 }[event.key] : undefined;
    if ((mark === undefined && !rise) || !current || event.altKey || event.metaKey) return;
    event.preventDefault();
    setPointed({ mark: mark ?? at, part: rise ? nextPart(current, pointed?.part, rise) : pointed?.part });
  };

  return (
    <div className="relative flex flex-1 flex-col">
      <Readout mark={current} part={part} columns={columns} />
      <div
        dir="ltr"
        className="grid min-h-44 flex-1 grid-cols-[auto_1fr] grid-rows-[1fr_auto] gap-x-2 gap-y-1.5"
      >
        <div aria-hidden className="relative text-end text-xs whitespace-nowrap text-muted tabular-nums">
          {ticks.map((tick) => (
            <div key={tick} style={{ top: `${inUnits(tick)}%` }} className="relative h-0 leading-0">
              <bdi>{figures.onAxis(tick * unit)}</bdi>
            </div>
          ))}
        </div>
        <a
          href={href ?? "#"}
          aria-label={t(hasParts ? "plotOfParts" : "plot", { title })}
          className={clsx(
            "group relative touch-pan-y rounded-xs outline-offset-4",
            !href && "cursor-default",
          )}
          onClick={(event) => href || event.preventDefault()}
          onPointerDown={point}
          onPointerMove={point}
          onPointerLeave={({ pointerType }) => pointerType === "mouse" && setPointed(undefined)}
          onKeyDown={onKeyDown}
        >
          <span
            style={{ insetInlineStart: `${at * step}%`, inlineSize: `${step}%` }}
            className="absolute inset-y-0 min-w-0.5 group-hover:bg-selected group-focus-visible:bg-selected"
          />
          {ticks.map((tick) => (
            <span
              key={tick}
              style={{ top: `${inUnits(tick)}%` }}
              className={clsx("absolute inset-x-0 border-t", tick === 0 && "border-edge")}
            />
          ))}
          {marks.map(
            ({ isBreak }, index) =>
              isBreak && (
                <span
                  key={index}
                  style={{ insetInlineStart: `${(index + 0.5) * step}%` }}
                  className="absolute inset-y-0 border-s-2 border-dotted border-muted"
                />
              ),
          )}
          <Plot marks={marks} columns={columns} pointed={part} down={down} />
        </a>
        <div aria-hidden className="@container relative col-start-2 h-4 text-xs text-muted">
          {marks
            .map((mark, index) => ({ ...mark, index }))
            .filter(
              ({ index, isBreak }) =>
                !isBreak &&
                index % labelled === Math.floor(labelled / 2) &&
                index + labelled / 2 <= marks.length,
            )
            .map(({ label, shortLabel = label, index }) => (
              <span
                key={index}
                style={{ insetInlineStart: `min(${(index + 0.5) * step}%, 100% - 1.5rem)` }}
                className={clsx(
                  "absolute flex w-0 justify-center whitespace-nowrap",
                  marks.length > 4 && "@max-lg:even:hidden",
                )}
              >
                <bdi>{shortLabel}</bdi>
              </span>
            ))}
        </div>
      </div>
      <Legend
        columns={columns}
        cells={current?.cells ?? []}
        pointed={part?.column}
        isLine={isLine}
        isCompared={isCompared}
      />
      <SpokenList title={title} marks={marks} columns={columns} />
    </div>
  );
}

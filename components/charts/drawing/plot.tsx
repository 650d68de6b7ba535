import clsx from "clsx";
import type { ScaleLinear } from "d3-scale";
import { area, line } from "d3-shape";
import type { ReactNode } from "react";
import type { Line } from "../grid";
import { lanesIn, type Mark, type Part } from "./marks";
import { styleOf } from "./parts";

/** Plots are drawn in percentages and stretched to fit, so that nothing has to be measured. */

export interface PlotProps {
  marks: Mark[];
  columns: Line[];
  pointed?: Part;
  /** From an amount to a percentage of the height, counted from the top. */
  down: ScaleLinear<number, number>;
}

const BAR_SHARE = 0.72;
const WIDEST_BAR = 8;
const MAX_SHAPES = 40;

export function BarPlot({ marks, columns, pointed, down }: PlotProps): ReactNode {
  const [step, lanes] = [100 / marks.length, lanesIn(marks)];
  const width = Math.min((step * BAR_SHARE) / lanes, WIDEST_BAR);
  return marks.flatMap(({ parts }, index) =>
    parts.map(
      (part, at) =>
        part.hasRecords && (
          <span
            key={`${index} ${at}`}
            data-part={at}
            style={{
              ...styleOf(columns, part).bar,
              insetInlineStart: `${(index + 0.5) * step + (part.lane - lanes / 2) * width}%`,
              inlineSize: `max(1px, ${width}% - 1px)`,
              top: `${down(Math.max(part.from, part.to))}%`,
              height: `max(1px, ${Math.abs(down(part.to) - down(part.from))}% - ${part.from ? 1 : 0}px)`,
            }}
            className={clsx(
              "absolute outline-ink forced-color-adjust-none",
              part === pointed && "z-1 outline",
            )}
          />
        ),
    ),
  );
}

export function LinePlot({ marks, columns, pointed, down }: PlotProps): ReactNode {
  const across = (index: number): number => ((index + 0.5) * 100) / marks.length;
  const series = (marks[0]?.parts ?? []).map((first, at) => ({
    ...first,
    style: styleOf(columns, first),
    // A line stops at a break, which has no height.
    path: marks.flatMap(({ parts, isBreak }, index): [number, number][] => {
      const amount = parts[at]?.figure?.amount;
      return isBreak || amount !== undefined ? [[across(index), down(amount ?? NaN) ?? NaN]] : [];
    }),
  }));
  // A series with no records in this currency or year would lie along the axis, over those that have some.
  const drawn = series.filter((_, at) => marks.some(({ parts }) => parts[at]?.hasRecords));
  const isDrawn = ([, y]: [number, number]): boolean => !Number.isNaN(y);
  return (
    <>
      <svg
        aria-hidden
        viewBox="0 0 100 100"
        preserveAspectRatio="none"
        className="absolute size-full overflow-visible"
      >
        {drawn.map(({ path, style, isBefore }, at) => (
          <g key={at} style={{ color: style.color }}>
            {columns.length === 0 && !isBefore && (
              <path d={area().defined(isDrawn).y0(down(0))(path) ?? ""} className="fill-current opacity-10" />
            )}
            <path
              d={line().defined(isDrawn)(path) ?? ""}
              vectorEffect="non-scaling-stroke"
              strokeLinecap="round"
              strokeLinejoin="round"
              strokeWidth={isBefore ? 1.5 : 2}
              strokeDasharray={isBefore ? "1 4" : undefined}
              className="fill-none stroke-current"
            />
          </g>
        ))}
      </svg>
      {marks.flatMap(({ parts }, index) =>
        parts.map(
          (part, at) =>
            part.hasRecords &&
            part.figure && (
              <span
                key={`${index} ${at}`}
                data-part={at}
                style={{ insetInlineStart: `${across(index)}%`, top: `${down(part.figure.amount)}%` }}
                className="absolute grid size-4 -translate-1/2 place-items-center"
              >
                <span
                  style={series[at]?.style.point}
                  className={clsx(
                    "pointer-events-none forced-color-adjust-none",
                    part === pointed ? "size-3.5" : marks.length > MAX_SHAPES ? "size-1.25" : "size-2",
                  )}
                />
              </span>
            ),
        ),
      )}
    </>
  );
}

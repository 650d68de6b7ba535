import type { ScaleLinear } from "d3-scale";
import { area, line } from "d3-shape";
import type { ReactNode } from "react";
import type { Mark } from "./use-marks";

export interface PlotProps {
  type: "bar" | "line";
  marks: Mark[];
  /** From an amount to a percentage of the height, counted from the top. */
  down: ScaleLinear<number, number>;
}

const BAR_SHARE = 0.7;
const WIDEST_BAR = 8;

/** Drawn in percentages and stretched to fit, so that nothing has to be measured. */
export function Plot({ type, marks, down }: PlotProps): ReactNode {
  const step = 100 / marks.length;
  const width = Math.min(step * BAR_SHARE, WIDEST_BAR);
  const points = marks.flatMap(({ figure, href }, index) =>
    figure ? { x: (index + 0.5) * step, y: down(figure.amount), hasRecords: href !== undefined } : [],
  );
  const breaks = marks.flatMap(({ isBreak }, index) => (isBreak ? (index + 0.5) * step : []));
  // The line stops at a break, which has no height.
  const path = [...points, ...breaks.map((x) => ({ x, y: NaN }))]
    .sort((a, b) => a.x - b.x)
    .map(({ x, y }): [number, number] => [x, y]);
  const isDrawn = ([, y]: [number, number]): boolean => !Number.isNaN(y);
  const dots = points.flatMap(({ x, y, hasRecords }) => (hasRecords ? `M${x},${y}h0` : []));
  const stroke = {
    vectorEffect: "non-scaling-stroke",
    strokeLinecap: "round",
    strokeLinejoin: "round",
  } as const;
  return (
    <svg
      aria-hidden
      viewBox="0 0 100 100"
      preserveAspectRatio="none"
      className="absolute size-full overflow-visible"
    >
      <path
        {...stroke}
        d={breaks.map((x) => `M${x},0V100`).join("")}
        strokeWidth={2}
        strokeDasharray="1 5"
        className="stroke-muted"
      />
      {type === "bar" ? (
        points.map(({ x, y }) => (
          <rect
            key={x}
            x={x - width / 2}
            y={Math.min(y, down(0))}
            width={width}
            height={Math.abs(y - down(0))}
            className="fill-accent-solid"
          />
        ))
      ) : (
        <>
          <path d={area().defined(isDrawn).y0(down(0))(path) ?? ""} className="fill-accent/10" />
          <g className="fill-none stroke-accent">
            <path {...stroke} d={line().defined(isDrawn)(path) ?? ""} strokeWidth={2} />
            <path {...stroke} d={dots.join("")} strokeWidth={marks.length > 40 ? 3 : 6} />
          </g>
        </>
      )}
    </svg>
  );
}

import clsx from "clsx";
import { scaleLinear } from "d3-scale";
import { useTranslations } from "next-intl";
import { type KeyboardEvent, type PointerEvent, type ReactNode, useState } from "react";
import { FigureText } from "./figure-text";
import { Plot, type PlotProps } from "./plot";
import type { Marks } from "./use-marks";

const LINES = 3;
const LABELS = 7;

interface TimelineProps extends Pick<Marks, "marks" | "figures">, Pick<PlotProps, "type"> {
  title: string;
}

/**
 * Periods run left to right in every language. A year of days would make too many narrow targets, so the whole plot is
 * one link, to the period selected by the pointer or the arrow keys.
 */
export function Timeline({ title, type, marks, figures }: TimelineProps): ReactNode {
  const t = useTranslations("charts");
  const [pointed, setPointed] = useState<number>();
  const last = marks.length - 1;
  const at = Math.max(0, Math.min(pointed ?? last, last));
  const current = marks[at];

  const amounts = marks.map(({ figure }) => figure?.amount ?? 0);
  const unit = figures.unitFor(Math.max(...amounts.map(Math.abs)));
  const [least, most] = [Math.min(0, ...amounts) / unit, Math.max(0, ...amounts) / unit];
  const inUnits = scaleLinear([least, most === least ? 1 : most], [100, 0]).nice(LINES);
  const ticks = inUnits.ticks(LINES).filter((tick) => figures.hasFractions || Number.isInteger(tick));
  const down = scaleLinear(
    inUnits.domain().map((end) => end * unit),
    inUnits.range(),
  );
  const step = 100 / marks.length;
  const labelled = Math.ceil(marks.length / LABELS);

  const point = ({ clientX, currentTarget }: PointerEvent): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    setPointed(Math.floor(((clientX - left) / width) * marks.length));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last }[event.key];
    if (next === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    setPointed(next);
  };

  return (
    <div className="relative flex h-full min-h-48 flex-col">
      <p role="status" className="mb-3 flex justify-end gap-2 text-xs">
        <span className="text-muted">{current?.label}</span>{" "}
        <span className="font-semibold tabular-nums">
          <FigureText figure={current?.figure} />
        </span>
      </p>
      <div dir="ltr" className="grid flex-1 grid-cols-[auto_1fr] grid-rows-[1fr_auto] gap-x-2 gap-y-1.5">
        <div aria-hidden className="relative text-end text-xs whitespace-nowrap text-muted tabular-nums">
          {ticks.map((tick) => (
            <div key={tick} style={{ top: `${inUnits(tick)}%` }} className="relative h-0 leading-0">
              <bdi>{figures.onAxis(tick * unit)}</bdi>
            </div>
          ))}
        </div>
        <a
          href={current?.href ?? "#"}
          aria-label={t("plot", { title })}
          className={clsx("group relative rounded-xs outline-offset-4", !current?.href && "cursor-default")}
          onClick={(event) => current?.href || event.preventDefault()}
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
          <Plot type={type} marks={marks} down={down} />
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
                style={{ insetInlineStart: `${(index + 0.5) * step}%` }}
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
      {/* A screen reader keeps the arrow keys for itself, so it gets the periods as a list. */}
      <ul aria-label={title} className="sr-only">
        {marks.map(
          ({ label, figure, href }) =>
            href && (
              <li key={href}>
                <a href={href} tabIndex={-1}>
                  {label} <FigureText figure={figure} />
                </a>
              </li>
            ),
        )}
      </ul>
    </div>
  );
}

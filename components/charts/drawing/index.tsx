import clsx from "clsx";
import { useFormatter, useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Period } from "@/lib/models/views";
import { Bars } from "./bars";
import { FigureText } from "./figure-text";
import type { Grid } from "../grid";
import { groupMarks, periodMarks } from "./marks";
import { Change } from "./readout";
import { Timeline } from "./timeline";
import { usePeriodLabels } from "../use-period-labels";

/** The charts of one currency's grid. */

interface DrawingProps {
  title: string;
  grid: Grid;
  isStacked: boolean;
}

const LONG_FIGURE = 11;
const MAX_NAMED_BREAKS = 3;

export function SingleNumber({ title, grid: { total } }: Omit<DrawingProps, "isStacked">): ReactNode {
  const t = useTranslations("charts");
  return (
    <>
      <a
        href={total.href}
        className={clsx(
          "w-fit max-w-full rounded-sm font-semibold tracking-tight wrap-anywhere tabular-nums hover:text-accent",
          (total.figure?.text.length ?? 0) > LONG_FIGURE ? "text-lg/8" : "text-2xl",
        )}
      >
        <span className="sr-only">{title} </span>
        <FigureText figure={total.figure} />
      </a>
      {total.before && (
        <a
          href={total.before.href}
          className="flex w-fit flex-wrap gap-x-2 rounded-xs text-xs/6 text-muted tabular-nums hover:text-ink"
        >
          {t("before")} <FigureText figure={total.before.figure} /> <Change datum={total} />
        </a>
      )}
    </>
  );
}

export function ByGroup({ title, grid, isStacked }: DrawingProps): ReactNode {
  return <Bars title={title} marks={groupMarks(grid, isStacked)} columns={grid.columns} />;
}

export function OverTime(props: DrawingProps & { period: Period; isLine: boolean }): ReactNode {
  const { title, grid, isStacked, period, isLine } = props;
  const t = useTranslations("charts");
  const format = useFormatter();
  const marks = periodMarks(grid, isStacked, period, usePeriodLabels());
  const breaks = marks.flatMap(({ isBreak, label }) => (isBreak ? label : []));
  const outside = grid.rows.filter(({ heading, hasRecords }) => hasRecords && heading?.value === null);
  return (
    <>
      {marks.length > 0 ? (
        <Timeline title={title} isLine={isLine} marks={marks} columns={grid.columns} figures={grid.figures} />
      ) : (
        <p className="m-auto py-6 text-muted">{t("empty")}</p>
      )}
      {outside.length + breaks.length > 0 && (
        <p className="mt-2 flex flex-wrap gap-x-3 text-xs text-muted">
          {breaks.length > 0 && (
            <span>
              {breaks.length > MAX_NAMED_BREAKS
                ? t("manyBreaks")
                : t("breaks", { periods: format.list(breaks) })}
            </span>
          )}
          {outside.map(({ heading, label, figure, href }) => (
            <a key={label} href={href} className="link underline">
              {heading?.other ? (
                <>
                  {label} <FigureText figure={figure} />
                </>
              ) : (
                t("undated", { count: heading?.count ?? 0 })
              )}
            </a>
          ))}
        </p>
      )}
    </>
  );
}

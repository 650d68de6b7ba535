"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Pivot } from "@/lib/records/summaries/pivot";
import { useViewerLocale } from "../locale";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { ByGroup, OverTime, SingleNumber } from "./drawing";
import { type AddressOf, type Grid, gridsOf } from "./grid";
import { PivotTable } from "./pivot-table";
import { type ChartSource, isAdditive } from "./source";
import { useAnswer } from "./use-answer";
import { useChartTitle } from "./use-chart-title";
import { usePeriodLabels } from "./use-period-labels";

interface ChartProps {
  /** The figures are read again whenever this is a new object. */
  source: ChartSource;
  mostGroups: number;
  addressOf: AddressOf;
  /** It stands alone, with no controls to say what it shows. */
  isCard?: boolean;
}

function Answered({
  source,
  pivot,
  addressOf,
  isCard,
}: Omit<ChartProps, "mostGroups"> & { pivot: Pivot }): ReactNode {
  const t = useTranslations("charts");
  const title = useChartTitle(source, pivot);
  const grids = gridsOf(source, pivot, {
    locale: useViewerLocale(),
    periodLabels: usePeriodLabels(),
    addressOf,
  });
  const { type, stacked = false, compare } = source;
  const { by, split } = pivot;
  // A stack's height must be the total of its records.
  const isStacked = stacked && type === "bar" && isAdditive(source) && !split?.overlaps;
  const drawn = (grid: Grid): ReactNode => {
    const shared = { title, grid, isStacked };
    if (!by) return <SingleNumber {...shared} />;
    return by.period ? (
      <OverTime {...shared} period={by.period} isLine={type === "line"} />
    ) : (
      <ByGroup {...shared} />
    );
  };
  const notes = [
    ...(compare && pivot.filterBefore === undefined ? [t("compareNeedsDate")] : []),
    ...(type === "pivot" && (by?.overlaps || split?.overlaps) ? [t("overlaps")] : []),
  ];
  return (
    <>
      <p
        title={title}
        className={clsx("shrink-0 truncate text-xs text-muted", by ? "mb-3" : "mb-2", !isCard && "sm:hidden")}
      >
        {title}
      </p>
      {by && pivot.rows.length === 0 ? (
        <p className="m-auto py-6 text-muted">{t("empty")}</p>
      ) : by && type === "pivot" ? (
        <div className={clsx("flex min-h-0 flex-col", isCard && "max-h-80")}>
          <PivotTable title={title} corner={by.label} grids={grids} />
        </div>
      ) : (
        <div
          className={clsx(
            "grid grid-cols-1 gap-x-8",
            by && "flex-1 gap-y-4",
            by && grids.length > 1 && "@3xl:grid-cols-2",
          )}
        >
          {grids.map((grid) => (
            <div key={String(grid.currency)} className="flex min-w-0 flex-col">
              {by && grid.currency !== undefined && (
                <p className="mb-1 text-xs font-medium text-muted">{grid.currency ?? t("noCurrency")}</p>
              )}
              {drawn(grid)}
            </div>
          ))}
        </div>
      )}
      {notes.length > 0 && <p className="mt-2 text-xs text-muted">{notes.join(" ")}</p>}
    </>
  );
}

/** Reads a chart's figures and draws them. Every part of it leads to the records behind it. */
export default function Chart({ source, mostGroups, ...rest }: ChartProps): ReactNode {
  const t = useTranslations("charts");
  const { answer, isLoading, retry } = useAnswer(source, mostGroups);
  return (
    <div
      aria-busy={isLoading}
      className={clsx(
        "@container flex min-h-0 flex-1 flex-col transition-opacity",
        isLoading && "opacity-60 delay-150",
      )}
    >
      {!answer ? (
        <div
          className={clsx(
            "flex-1 rounded-md bg-hover motion-safe:animate-pulse",
            rest.isCard ? "min-h-14" : "min-h-8",
          )}
        />
      ) : answer.pivot ? (
        <Answered {...rest} source={answer.source} pivot={answer.pivot} />
      ) : (
        <Notice>
          <p className="font-medium">{t("failed")}</p>
          {answer.problems.map(({ message }) => (
            <p key={message}>{message}</p>
          ))}
          <Button onClick={retry}>{t("retry")}</Button>
        </Notice>
      )}
    </div>
  );
}

"use client";

import clsx from "clsx";
import { useFormatter, useTranslations } from "next-intl";
import { Fragment, type ReactNode } from "react";
import type { Summary } from "@/lib/records/summaries";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { Bars } from "./bars";
import { seriesOf } from "./currencies";
import { FigureText } from "./figure-text";
import type { ChartSource } from "./source";
import { Timeline } from "./timeline";
import { useChartTitle } from "./use-chart-title";
import { type AddressOf, useMarks } from "./use-marks";
import { useAnswer } from "./use-answer";

interface ChartProps {
  /** The figures are read again whenever this is a new object. */
  source: ChartSource;
  mostGroups: number;
  addressOf: AddressOf;
}

const LONG_FIGURE = 11;
const MAX_NAMED_BREAKS = 3;

function Drawing({
  source,
  summary,
  addressOf,
}: Omit<ChartProps, "mostGroups"> & { summary: Summary }): ReactNode {
  const t = useTranslations("charts");
  const title = useChartTitle(source);
  const { marks, figures, undated, isCut } = useMarks(source, summary, addressOf);
  const format = useFormatter();
  const breaks = marks.flatMap(({ isBreak, label }) => (isBreak ? label : []));
  if (source.type === "number") {
    return (
      <a
        href={addressOf(source.filter)}
        className={clsx(
          "w-fit max-w-full rounded-sm font-semibold tracking-tight wrap-anywhere tabular-nums hover:text-accent",
          (marks[0]?.figure?.text.length ?? 0) > LONG_FIGURE ? "text-lg/8" : "text-2xl",
        )}
      >
        <span className="sr-only">{title} </span>
        <FigureText figure={marks[0]?.figure} />
      </a>
    );
  }
  return (
    <>
      {marks.length === 0 ? (
        <p className="m-auto py-6 text-muted">{t("empty")}</p>
      ) : source.period ? (
        <Timeline
          title={title}
          type={source.type === "line" ? "line" : "bar"}
          marks={marks}
          figures={figures}
        />
      ) : (
        <Bars title={title} marks={marks} />
      )}
      {(isCut || undated || breaks.length > 0) && (
        <p className="mt-2 flex flex-wrap gap-x-3 text-xs text-muted">
          {isCut && <span>{t(source.period ? "earlierLeftOut" : "smallerLeftOut")}</span>}
          {breaks.length > 0 && (
            <span>
              {breaks.length > MAX_NAMED_BREAKS
                ? t("manyBreaks")
                : t("breaks", { periods: format.list(breaks) })}
            </span>
          )}
          {undated && (
            <a href={undated.href} className="link underline">
              {t("undated", { count: undated.count })}
            </a>
          )}
        </p>
      )}
    </>
  );
}

/** Reads a chart's figures and draws them. Every part of it leads to the records behind it. */
export default function Chart({ source, mostGroups, addressOf }: ChartProps): ReactNode {
  const t = useTranslations("charts");
  const { answer, isLoading, retry } = useAnswer(source, mostGroups);
  return (
    <div
      aria-busy={isLoading}
      className={clsx("flex flex-1 flex-col transition-opacity", isLoading && "opacity-60 delay-150")}
    >
      {!answer ? (
        <div className="min-h-8 flex-1 rounded-md bg-hover motion-safe:animate-pulse" />
      ) : answer.summary ? (
        seriesOf(answer.source, answer.summary).map(({ currency, ...series }) => (
          <Fragment key={String(currency)}>
            {currency !== undefined && series.source.type !== "number" && (
              <p className="mb-1 text-xs font-medium text-muted not-first:mt-4">
                {currency ?? t("noCurrency")}
              </p>
            )}
            <Drawing {...series} addressOf={addressOf} />
          </Fragment>
        ))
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

import clsx from "clsx";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { numberFormat } from "@/lib/i18n/numbers";
import { useViewerLocale } from "../../locale";
import { FigureText } from "./figure-text";
import { type Datum, isFilled, type Line } from "../grid";
import type { Mark, Part } from "./marks";
import { styleOf, usePartLabel } from "./parts";
import { seriesStyle } from "./series-style";

/** Against the year before, such as "+12%". It has no colour, since more is not always better. */
export function Change({ datum: { figure, before } }: { datum: Datum }): ReactNode {
  const { tag } = useViewerLocale();
  const earlier = before?.figure?.amount;
  if (!figure || !earlier) return null;
  const format = numberFormat(tag, { style: "percent", signDisplay: "exceptZero" });
  return <bdi className="tabular-nums">{format.format((figure.amount - earlier) / Math.abs(earlier))}</bdi>;
}

/** The figure of what is pointed at, beside that of its year before. */
export function Readout({ mark, part, columns }: { mark?: Mark; part?: Part; columns: Line[] }): ReactNode {
  const t = useTranslations("charts");
  const labelOf = usePartLabel(columns);
  const datum = mark?.cells[part?.column ?? -1] ?? mark;
  return (
    <p role="status" className="mb-3 flex h-4 justify-end gap-2 text-xs whitespace-nowrap">
      <span className="truncate text-muted">{mark && labelOf(mark, part)}</span>{" "}
      {mark && (
        <span className="font-semibold tabular-nums">
          <FigureText figure={(part ?? mark).figure} />
        </span>
      )}
      {datum?.before && !part?.isBefore && (
        <span className="flex gap-2 border-s ps-2 text-muted tabular-nums">
          {" "}
          <span>{mark?.labelBefore ?? t("before")}</span> <FigureText figure={datum.before.figure} />{" "}
          <Change datum={datum} />
        </span>
      )}
    </p>
  );
}

interface LegendProps {
  columns: Line[];
  /** The figures to show, one for each column. */
  cells: Datum[];
  /** The column that is pointed at. */
  pointed?: number;
  isLine?: boolean;
  isCompared: boolean;
}

/** Its columns have fixed widths, so that the chart does not move under the pointer as the figures change. */
export function Legend({ columns, cells, pointed, isLine, isCompared }: LegendProps): ReactNode {
  const t = useTranslations("charts");
  if (columns.length === 0 && !isCompared) return null;
  const swatch = "size-3 shrink-0 rounded-xs forced-color-adjust-none";
  return (
    <ul
      aria-label={t("legend")}
      className="mt-3 grid grid-cols-[repeat(auto-fill,minmax(10.5rem,1fr))] gap-x-4 gap-y-1 text-xs"
    >
      {columns.map(
        (line, column) =>
          isFilled(line) && (
            <li
              key={column}
              className={clsx("flex items-center gap-1.5", column !== pointed && "text-muted")}
            >
              <span
                style={styleOf(columns, { column, isBefore: false })[isLine ? "point" : "bar"]}
                className={swatch}
              />
              <span title={line.label} className="truncate">
                {line.label}
              </span>{" "}
              {cells[column]?.hasRecords && (
                <span className="shrink-0 text-ink tabular-nums">
                  <FigureText figure={cells[column].figure} />
                </span>
              )}
            </li>
          ),
      )}
      {isCompared && (
        <li className="flex items-center gap-1.5 text-muted">
          {isLine ? (
            <span className="w-3 border-t-2 border-dotted border-muted" />
          ) : (
            <span style={seriesStyle(null, true).bar} className={swatch} />
          )}
          {t("before")}
        </li>
      )}
    </ul>
  );
}

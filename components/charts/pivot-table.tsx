import clsx from "clsx";
import { useTranslations } from "next-intl";
import type { CSSProperties, KeyboardEvent, ReactNode } from "react";
import { FigureText } from "./drawing/figure-text";
import { type Datum, type Grid, isFilled } from "./grid";

interface PivotTableProps {
  title: string;
  /** What the rows are values of. */
  corner: string;
  /** One for each currency. They have the same rows and columns. */
  grids: Grid[];
}

const CELL = "h-7 border-b px-3 whitespace-nowrap";
const LABEL = "sticky inset-s-0 z-1 max-w-32 truncate text-start sm:max-w-56";

/** The table is one tab stop, at its grand total. The arrow keys lead on to the nearest cell that has records. */
function moveFocus(event: KeyboardEvent<HTMLTableElement>): void {
  const forwards = event.currentTarget.matches(":dir(rtl)") ? -1 : 1;
  const steps = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -forwards], ArrowRight: [0, forwards] };
  const [down = 0, across = 0] = (steps as Record<string, number[]>)[event.key] ?? [];
  const start = event.target instanceof Element && event.target.closest("td");
  if (!start || down + across === 0 || event.altKey || event.metaKey) return;
  event.preventDefault();
  const lines = [...event.currentTarget.rows].map((row) => [...row.querySelectorAll("td")]);
  let y = lines.findIndex((line) => line.includes(start));
  let x = lines[y]?.indexOf(start) ?? 0;
  for (let cell; (cell = lines[(y += down)]?.[(x += across)]);) {
    const link = cell.querySelector("a");
    if (link) return link.focus();
  }
}

/** The two columns of totals stay in view side by side, so the outer one's width must be known. */
function totalWidth(grids: Grid[]): CSSProperties {
  const totals = grids.flatMap(({ rows, total }) => [...rows, total]);
  const longest = Math.max(0, ...totals.map(({ before }) => before?.figure?.text.length ?? 0));
  return { "--total": `${Math.max(8, 1.5 + longest * 0.55)}rem` } as CSSProperties;
}

function Cells({ datum, isTotal, isStop }: { datum: Datum; isTotal?: boolean; isStop?: boolean }): ReactNode {
  return [datum, ...(datum.before ? [datum.before] : [])].map(({ figure, href, hasRecords }, year) => (
    <td
      key={year}
      className={clsx(
        "h-7 border-b text-right whitespace-nowrap tabular-nums",
        year === 0 ? "border-s" : "font-normal text-muted",
        isTotal && year === 0 && "border-s-2 border-s-edge font-medium",
        isTotal && [
          "min-w-(--total) bg-panel @2xl:sticky",
          year === 0 && datum.before ? "@2xl:inset-e-(--total)" : "@2xl:inset-e-0",
        ],
      )}
    >
      {href ? (
        <a
          href={href}
          tabIndex={isStop && year === 0 ? 0 : -1}
          className="block scroll-mx-64 scroll-my-16 px-3 leading-7 -outline-offset-2 hover:bg-hover"
        >
          <FigureText figure={figure} />
        </a>
      ) : (
        <span className="px-3">{hasRecords && <FigureText figure={figure} />}</span>
      )}
    </td>
  ));
}

/** A row has a line for each currency in which it has amounts. */
export function PivotTable({ title, corner, grids }: PivotTableProps): ReactNode {
  const t = useTranslations("charts");
  const { rows = [], columns = [], total } = grids[0] ?? {};
  const isCompared = total?.before !== undefined;
  const headings = [...columns.map(({ label }) => label), t("total")];
  const linesOf = (label: string, lines: { cells: Datum[]; total: Datum }[], key: number): ReactNode =>
    lines.map(({ cells, total: sum }, index) => (
      <tr key={`${key} ${index}`}>
        {index === 0 && (
          <th
            scope="row"
            rowSpan={lines.length}
            title={label}
            className={clsx(
              CELL,
              LABEL,
              "align-top leading-7",
              key < 0 ? "bg-panel font-medium" : "bg-page font-normal",
            )}
          >
            {label}
          </th>
        )}
        {cells.map((cell, column) => (
          <Cells key={column} datum={cell} />
        ))}
        <Cells datum={sum} isTotal isStop={key < 0 && index === 0} />
      </tr>
    ));
  return (
    <div className="min-h-0 w-fit max-w-full overflow-auto rounded-md border">
      <table
        aria-label={title}
        style={totalWidth(grids)}
        className="-mb-px border-separate border-spacing-0"
        onKeyDown={moveFocus}
      >
        <thead className="sticky top-0 z-2 bg-panel text-xs text-muted">
          <tr>
            <th
              scope="col"
              rowSpan={isCompared ? 2 : 1}
              title={corner}
              className={clsx(CELL, LABEL, "bg-panel font-medium")}
            >
              {corner}
            </th>
            {headings.map((label, index) => (
              <th
                key={index}
                scope="col"
                colSpan={isCompared ? 2 : 1}
                title={label}
                className={clsx(
                  CELL,
                  "border-s text-right font-medium",
                  index === columns.length && "border-s-2 border-s-edge bg-panel @2xl:sticky @2xl:inset-e-0",
                )}
              >
                <bdi className="inline-block max-w-48 truncate align-middle">{label}</bdi>
              </th>
            ))}
          </tr>
          {isCompared && (
            <tr>
              {headings.flatMap((_, index) =>
                [t("listed"), t("before")].map((label, year) => (
                  <th
                    key={`${index} ${year}`}
                    scope="col"
                    className={clsx(
                      CELL,
                      "text-right font-normal",
                      year === 0 && "border-s",
                      index === columns.length && [
                        "bg-panel @2xl:sticky",
                        year === 0 ? "border-s-2 border-s-edge @2xl:inset-e-(--total)" : "@2xl:inset-e-0",
                      ],
                    )}
                  >
                    {label}
                  </th>
                )),
              )}
            </tr>
          )}
        </thead>
        <tbody>
          {rows.map(({ label }, index) => {
            const lines = grids
              .flatMap((grid) => grid.rows[index] ?? [])
              .map((row) => ({ cells: row.cells, total: row }));
            const filled = lines.filter((line) => isFilled(line.total));
            return linesOf(label, filled.length > 0 ? filled : lines.slice(0, 1), index);
          })}
        </tbody>
        <tfoot className="sticky bottom-0 z-2 bg-panel font-medium shadow-[0_-1px_var(--color-edge)]">
          {linesOf(
            t("total"),
            grids.map((grid) => ({ cells: grid.columns, total: grid.total })),
            -1,
          )}
        </tfoot>
      </table>
    </div>
  );
}

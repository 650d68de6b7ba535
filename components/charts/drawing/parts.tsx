import { useTranslations } from "next-intl";
import type { PointerEvent, ReactNode } from "react";
import { FigureText } from "./figure-text";
import type { Line } from "../grid";
import type { Mark, Part } from "./marks";
import { type SeriesStyle, seriesStyle } from "./series-style";

/** Parts are too small to be links of their own. So a mark is one link, which leads to the part that is pointed at. */

export function styleOf(
  columns: Line[],
  { column, isBefore }: Pick<Part, "column" | "isBefore">,
  tint?: string,
): SeriesStyle {
  const before = columns.slice(0, column ?? 0).filter(({ heading }) => !heading?.other);
  return seriesStyle(columns[column ?? 0]?.heading?.other ? null : before.length, isBefore, tint);
}

/** The index of the part under the pointer. */
export function pointedPart({ target }: PointerEvent): number | undefined {
  const index = target instanceof HTMLElement ? target.dataset.part : undefined;
  return index === undefined ? undefined : Number(index);
}

/** The next part that has records. The whole mark stands before the first and after the last. */
export function nextPart({ parts }: Mark, current: number | undefined, step: number): number | undefined {
  const stops = [undefined, ...parts.flatMap(({ hasRecords }, index) => (hasRecords ? index : []))];
  return stops.at((Math.max(0, stops.indexOf(current)) + step) % stops.length);
}

export function usePartLabel(columns: Line[]): (mark: Mark, part?: Part) => string {
  const t = useTranslations("charts");
  return ({ label, labelBefore }, part) => {
    const when = part?.isBefore ? (labelBefore ?? `${label} · ${t("before")}`) : label;
    return part?.column === undefined ? when : `${when} · ${columns[part.column]?.label}`;
  };
}

/** A screen reader keeps the arrow keys for itself, so it gets the figures as a list. */
export function SpokenList({
  title,
  marks,
  columns,
}: {
  title: string;
  marks: Mark[];
  columns: Line[];
}): ReactNode {
  const labelOf = usePartLabel(columns);
  const items = marks.flatMap((mark) => [
    { ...mark, label: labelOf(mark) },
    ...mark.parts
      .filter(({ isBefore, column }) => isBefore || column !== undefined)
      .map((part) => ({ ...part, label: labelOf(mark, part) })),
  ]);
  return (
    <ul aria-label={title} className="sr-only">
      {items.map(
        ({ label, figure, href, hasRecords }, index) =>
          hasRecords && (
            <li key={index}>
              <a href={href} tabIndex={-1}>
                {label} <FigureText figure={figure} />
              </a>
            </li>
          ),
      )}
    </ul>
  );
}

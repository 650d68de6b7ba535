import type { Period } from "@/lib/models/views";
import { type Grid, isFilled, type Point, type Row } from "../grid";
import { timeAxis } from "../periods";
import type { PeriodLabels } from "../use-period-labels";

/** What a chart draws of a grid. */

/** One bar, one piece of a stacked bar, or one point of a line. */
export interface Part extends Point {
  /** The index of its column. Absent without a split. */
  column?: number;
  isBefore: boolean;
  /** Parts in the same lane stand on each other. */
  lane: number;
  from: number;
  to: number;
}

/** A group or a period. */
export interface Mark extends Row {
  parts: Part[];
  /** It stands for a long stretch with no records, which its label names. */
  isBreak?: boolean;
}

/** The year before is in the lane before its counterpart. Negative amounts stack downwards. */
export function partsOf(row: Row, isStacked: boolean): Part[] {
  const ends = new Map<string, number>();
  return (row.cells.length > 0 ? row.cells : [row]).flatMap((datum, index) => {
    const years = datum.before ? [datum.before, datum] : [datum];
    return years.map((point, year): Part => {
      const { figure, href, hasRecords } = point;
      const lane = (isStacked ? 0 : index * years.length) + year;
      const amount = figure?.amount ?? 0;
      const pile = `${lane} ${amount < 0}`;
      const from = ends.get(pile) ?? 0;
      ends.set(pile, from + amount);
      const column = row.cells.length > 0 ? index : undefined;
      return { figure, href, hasRecords, column, isBefore: point !== datum, lane, from, to: from + amount };
    });
  });
}

export function lanesIn(marks: Mark[]): number {
  return 1 + (marks[0]?.parts.at(-1)?.lane ?? 0);
}

/** The lowest and the highest amount that is drawn, with zero between them. */
export function extentOf(marks: Mark[]): [number, number] {
  const tips = marks.flatMap(({ parts }) => parts.map(({ to }) => to));
  return [Math.min(0, ...tips), Math.max(0, ...tips)];
}

/** Largest first in the grid's own currency, which the server cannot order by. "Other" stays last. */
export function groupMarks({ rows }: Grid, isStacked: boolean): Mark[] {
  const sizeOf = ({ heading, figure }: Row): number =>
    heading?.other ? -Number.MAX_VALUE : (figure?.amount ?? Number.MIN_SAFE_INTEGER);
  return rows
    .filter(isFilled)
    .sort((a, b) => sizeOf(b) - sizeOf(a))
    .map((row) => ({ ...row, parts: partsOf(row, isStacked) }));
}

/** With the empty periods between them. All currencies have the same ones. */
export function periodMarks(grid: Grid, isStacked: boolean, period: Period, labels: PeriodLabels): Mark[] {
  const { rows, columns, blank } = grid;
  const dated = new Map(
    rows.flatMap((row) => (typeof row.heading?.value === "string" ? [[row.heading.value, row]] : [])),
  );
  return timeAxis([...dated.keys()], period).map(({ day, until }): Mark => {
    const named = labels(day, period);
    if (until) {
      const label = `${named.label} – ${labels(until, period).label}`;
      return { label, isBreak: true, hasRecords: false, cells: [], parts: [] };
    }
    const row = dated.get(day) ?? { ...blank, ...named, cells: columns.map(() => blank) };
    return { ...row, parts: partsOf(row, isStacked) };
  });
}

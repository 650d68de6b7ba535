import type { Alignment } from "../../models/documents";
import type { Row, Table, Values } from "../parts";
import type { Drawing } from "./drawing";
import { alignedX, type Box, drawLine, widthOf, wrap } from "./lines";
import type { FlowItem, Strip } from "./pages";
import { COLORS, lineHeightOf, type TextStyle } from "./style";
import type { Piece, Typesetter, Word } from "./words";

/** Tables, and lists of labelled values, as strips. In a right-to-left document the first column is on the right. */

const PADDING = { x: 6, y: 3.5 };
const VALUES = { gap: 12, padding: 1.5, label: 90, amount: 60 };

/** A taller row may be split between pages. */
const UNSPLIT_LINES = 12;

/** A word wider than this is broken before the other columns have to wrap. */
const LONGEST_WORD = 90;

interface Column extends Box {
  align: Alignment;
}

interface Cell {
  words: Word[];
  style: TextStyle;
}

const sum = (numbers: number[]): number => numbers.reduce((total, one) => total + one, 0);

function* measured(
  setter: Typesetter,
  rows: Row[],
  styleAt: (column: number) => TextStyle,
): Generator<"pause", Cell[][]> {
  const result: Cell[][] = [];
  for (const row of rows) {
    const cells = row.map((_, index): Cell => ({ words: [], style: styleAt(index) }));
    for (const [index, { words, style }] of cells.entries()) {
      for (const word of setter.words(row[index] ?? [], style)) {
        if (words.push(word) % 50 === 0) yield "pause";
      }
    }
    result.push(cells);
    yield "pause";
  }
  return result;
}

/** The width of a column's longest word, and that of its longest line. */
function extentOf(rows: Cell[][], column: number): { least: number; most: number } {
  let [least, most, line] = [0, 0, 0];
  for (const row of rows) {
    for (const { width, pieces, endsLine } of row[column]?.words ?? []) {
      [least, most] = [Math.max(least, width), Math.max(most, line + width)];
      line = endsLine ? 0 : line + widthOf(pieces);
    }
  }
  return { least: Math.min(least, LONGEST_WORD), most };
}

/** The widest columns give way first, so that dates and amounts stay on one line. */
function widthsFor(extents: { least: number; most: number }[], room: number): number[] {
  const [least, most] = [extents.map((one) => one.least), extents.map((one) => one.most)];
  if (sum(most) <= room) {
    return most.map((width) => width + ((room - sum(most)) * (width + 1)) / (sum(most) + most.length));
  }
  if (sum(least) >= room) return least.map((width) => (width * room) / sum(least));
  const cappedAt = (cap: number): number[] =>
    extents.map((one) => Math.max(one.least, Math.min(one.most, cap)));
  let [fits, overflows] = [0, room];
  while (overflows - fits > 0.05) {
    const cap = (fits + overflows) / 2;
    if (sum(cappedAt(cap)) <= room) fits = cap;
    else overflows = cap;
  }
  return cappedAt(fits);
}

function columnsIn(
  { direction }: Typesetter,
  box: Box,
  widths: number[],
  aligns: Alignment[],
  edge: number,
  gap: number,
): Column[] {
  return widths.map((width, index) => {
    const offset = edge + sum(widths.slice(0, index)) + index * gap;
    return {
      x: box.x + (direction === "ltr" ? offset : box.width - offset - width),
      width,
      align: aligns[index] ?? "start",
    };
  });
}

/** One strip for each line of a row. They are made as they are asked for, since a cell may fill many pages. */
function* rowStrips(
  setter: Typesetter,
  cells: Cell[],
  columns: Column[],
  padding: number,
): Generator<Strip & { isLast: boolean }> {
  const lineHeight = Math.max(...cells.map(({ style }) => lineHeightOf(style)));
  const wrappers = cells.map(({ words, style }, index) =>
    wrap(setter, words, style, columns[index]?.width ?? 0),
  );
  const nextLines = (): (Piece[] | undefined)[] => wrappers.map((wrapper) => wrapper.next().value);
  for (let [count, lines] = [0, nextLines()]; lines.some(Boolean); count++) {
    const following = nextLines();
    const [top, isLast] = [count === 0 ? padding : 0, !following.some(Boolean)];
    const drawings = columns.flatMap((column, index) => {
      const [line, cell] = [lines[index], cells[index]];
      return line && cell ? drawLine(setter, line, cell.style, column, column.align, top) : [];
    });
    const height = top + lineHeight + (isLast ? padding : 0);
    yield { height, drawings, isLast, keepsWithNext: !isLast && count < UNSPLIT_LINES };
    lines = following;
  }
}

export function* tableFlow(setter: Typesetter, table: Table, box: Box, base: TextStyle): Generator<FlowItem> {
  const { aligns } = table;
  // Many columns get smaller type, rather than a word on each line.
  const size = Math.max(7, Math.min(base.size, box.width / aligns.length / 6.5));
  const [plain, bold] = [
    { ...base, size },
    { ...base, size, bold: true },
  ];
  const head = yield* measured(setter, table.head ? [table.head] : [], () => bold);
  const rows = yield* measured(setter, table.rows, () => plain);
  const totals = yield* measured(setter, table.totals, () => bold);
  const padding = Math.min(PADDING.x, box.width / aligns.length / 10);
  const all = [...head, ...rows, ...totals];
  const widths = widthsFor(
    aligns.map((_, index) => extentOf(all, index)),
    box.width - 2 * padding * aligns.length,
  );
  const columns = columnsIn(setter, box, widths, aligns, padding, 2 * padding);
  const fill = (y: number, height: number, color: string): Drawing => ({
    kind: "fill",
    ...box,
    y,
    height,
    color,
  });

  const headings: Strip[] = [];
  for (const strip of head.flatMap((cells) => [...rowStrips(setter, cells, columns, PADDING.y)])) {
    // The shade overlaps the next line's, or a seam would show.
    const shade = fill(0, strip.height + (strip.isLast ? 0 : 0.5), COLORS.shade);
    headings.push({ ...strip, drawings: [shade, ...strip.drawings], keepsWithNext: true });
  }
  yield* headings;
  for (const cells of rows) {
    const isBeforeTotals = totals.length > 0 && cells === rows.at(-1);
    for (const strip of rowStrips(setter, cells, columns, PADDING.y)) {
      if (strip.isLast) {
        const { height } = strip;
        strip.drawings.push(
          isBeforeTotals ? fill(height - 0.75, 0.75, COLORS.ink) : fill(height - 0.5, 0.5, COLORS.hairline),
        );
      }
      yield { ...strip, headings, keepsWithNext: strip.keepsWithNext || (strip.isLast && isBeforeTotals) };
    }
  }
  for (const cells of totals) {
    for (const strip of rowStrips(setter, cells, columns, PADDING.y)) yield { ...strip, headings };
  }
}

/** At the start, the values get the rest of the line. Elsewhere the list is only as wide as it must be, and stays on one page. */
export function* valuesFlow(
  setter: Typesetter,
  values: Values,
  box: Box,
  base: TextStyle,
): Generator<FlowItem> {
  const { align = "start" } = values;
  const rows = yield* measured(setter, values.rows, (column) =>
    column === 0 ? { ...base, color: COLORS.muted } : base,
  );
  // At the end, its amounts line up with those of a table above it.
  const inset = align === "end" ? PADDING.x : 0;
  const room = box.width - VALUES.gap - inset;
  const least = align === "start" ? Math.max(VALUES.label, room / 4) : VALUES.label;
  const label = Math.min(Math.max(extentOf(rows, 0).most, least), room * 0.45);
  const value = Math.min(
    align === "start" ? room : Math.max(extentOf(rows, 1).most, VALUES.amount),
    room - label,
  );
  const width = label + VALUES.gap + value + inset;
  const own = { x: alignedX(setter, box, width, align), width };
  const columns = columnsIn(
    setter,
    own,
    [label, value],
    ["start", align === "end" ? "end" : "start"],
    0,
    VALUES.gap,
  );
  for (const [index, cells] of rows.entries()) {
    const isBold = values.rows[index]?.[0]?.[0]?.bold;
    const styled = isBold ? cells.map((cell) => ({ ...cell, style: base })) : cells;
    for (const strip of rowStrips(setter, styled, columns, VALUES.padding)) {
      yield align === "start" || index === rows.length - 1 ? strip : { ...strip, keepsWithNext: true };
    }
  }
}

import type { Point, Size } from "./geometry";
import { islandsOf, type ModelGraph } from "./graph";
import { type IslandLayout, layOutIsland, type Measure } from "./island-layout";

export interface Layout extends Size {
  /** Each at its top left corner. */
  islands: (IslandLayout & Point)[];
}

const MARGIN = 24;
const GAP = 40;
/** The usual aspect ratio of the box that shows the diagram. */
const SHAPE = 4 / 3;

/** How wide a box of that shape must be to hold something. */
const boxWidthFor = ({ width, height }: Size): number => Math.max(width, height * SHAPE);

const mostCompact = <Shape extends Size>(shapes: Shape[]): Shape =>
  shapes.reduce((best, shape) => (boxWidthFor(shape) < boxWidthFor(best) ? shape : best));

/** Sets islands in rows. Within a row, a small one goes under the last where there is room. */
function inRows(drawn: IslandLayout[], rowWidth: number): Layout {
  const islands: Layout["islands"] = [];
  let [x, y, columnEnd, rowTop, right, bottom] = [0, 0, 0, 0, 0, 0];
  for (const island of drawn) {
    if (y + island.height > bottom || x + island.width > rowWidth) [x, y] = [columnEnd, rowTop];
    if (x > 0 && x + island.width > rowWidth) [x, y, columnEnd, rowTop] = [0, bottom + GAP, 0, bottom + GAP];
    islands.push({ ...island, x: x + MARGIN, y: y + MARGIN });
    [right, bottom] = [Math.max(right, x + island.width), Math.max(bottom, y + island.height)];
    [columnEnd, y] = [Math.max(columnEnd, x + island.width + GAP), y + island.height + GAP];
  }
  return { islands, width: right + 2 * MARGIN, height: bottom + 2 * MARGIN };
}

/** Dagre would put unrelated models in one long row, so each island is laid out alone and they are then packed. */
export function layOut(graph: ModelGraph, measure: Measure): Layout {
  const drawn = islandsOf(graph).map((island) =>
    mostCompact([layOutIsland(island, "x", measure), layOutIsland(island, "y", measure)]),
  );
  let rowWidth = 0;
  return mostCompact([
    inRows(drawn, 0),
    ...drawn.map(({ width }) => inRows(drawn, (rowWidth += width + GAP))),
  ]);
}

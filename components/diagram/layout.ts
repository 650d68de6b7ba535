import type { Point, Size } from "./geometry";
import { islandsOf, type ModelGraph } from "./graph";
import { type IslandLayout, layOutIsland, type Measure } from "./island-layout";

export interface Layout extends Size {
  /** Each at its top left corner. */
  islands: (IslandLayout & Point)[];
}

const MARGIN = 24;
const GAP = 40;
/** Width to height, of the box that a diagram is usually seen in. */
const SHAPE = 4 / 3;

/** How wide a box of that shape must be to hold something. */
const bulkOf = ({ width, height }: Size): number => Math.max(width, height * SHAPE);

/** Dagre would put unrelated models in one long row, so each island is laid out alone and they are set in rows. */
export function layOut(graph: ModelGraph, measure: Measure): Layout {
  const drawn = islandsOf(graph).map((island) => {
    const [sideways, downwards] = [layOutIsland(island, "x", measure), layOutIsland(island, "y", measure)];
    return bulkOf(sideways) <= bulkOf(downwards) ? sideways : downwards;
  });
  const area = drawn.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const rowWidth = Math.max(Math.sqrt(area * SHAPE) + GAP, ...drawn.map(({ width }) => width));

  const islands: Layout["islands"] = [];
  let [x, y, right, bottom] = [0, 0, 0, 0];
  for (const island of drawn) {
    if (x + island.width > rowWidth) [x, y] = [0, bottom + GAP];
    islands.push({ ...island, x: x + MARGIN, y: y + MARGIN });
    [right, bottom] = [Math.max(right, x + island.width), Math.max(bottom, y + island.height)];
    x += island.width + GAP;
  }
  return { islands, width: right + 2 * MARGIN, height: bottom + 2 * MARGIN };
}

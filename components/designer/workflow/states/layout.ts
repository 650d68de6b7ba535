import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import type { State } from "@/lib/workflows/transitions";
import { curve, type Point, type Size } from "../../../diagram/geometry";
import type { Arrow } from "./arrows";

/** A box at its middle. */
export type Box = Point & Size;

export interface StateLayout extends Size {
  states: (Box & { state: State })[];
  /** Each is a button, with lines from its first states and one to its last. */
  arrows: (Box & { arrow: Arrow; lines: { path: string; hasHead: boolean }[] })[];
}

export interface Measure {
  state(state: State): Size;
  arrow(arrow: Arrow): Size;
}

const PORT_GAP = 24;
const MARGIN = 4;

const nodeOf = (state: State): string => (state === null ? "empty" : `state ${state}`);

/** Lays the states out from the top down, in the given order. */
export function layOutStates(states: State[], arrows: Arrow[], measure: Measure): StateLayout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: "TB", nodesep: 16, edgesep: 16, ranksep: 48, marginx: MARGIN, marginy: MARGIN });
  for (const state of states) graph.setNode(nodeOf(state), { ...measure.state(state) });

  const links = arrows.flatMap((arrow, index) => {
    const button = `arrow ${index}`;
    graph.setNode(button, { ...measure.arrow(arrow) });
    // Dagre would turn only one half of a way back around, and leave its button far from the line.
    const isAfterEnd = (state: State): boolean => states.indexOf(state) > states.indexOf(arrow.to);
    return [
      ...arrow.from.map((state) => ({ start: nodeOf(state), end: button, isBack: isAfterEnd(state) })),
      { start: button, end: nodeOf(arrow.to), isBack: arrow.from.every(isAfterEnd) },
    ].map(({ start, end, isBack }) => {
      const [upper, lower] = isBack ? [end, start] : [start, end];
      graph.setEdge(upper, lower, { weight: isBack ? 1 : 4 });
      return { arrow, start, end, upper, lower, hasHead: start === button };
    });
  });
  layout(graph);

  const boxOf = (node: string): Box => {
    const { x = 0, y = 0, width, height } = graph.node(node);
    return { x, y, width, height };
  };
  const routes = links.map((link) => {
    const points = (graph.edge(link.upper, link.lower).points ?? []).slice(1, -1);
    const bends = link.start === link.upper ? points : points.toReversed();
    const endAt = (node: string, other: string, towards: Point = boxOf(other)) => ({
      node,
      towards,
      side: Math.sign(boxOf(other).y - boxOf(node).y),
    });
    const [start, end] = [endAt(link.start, link.end, bends[0]), endAt(link.end, link.start, bends.at(-1))];
    // The first and last bends lie in the gaps beside the boxes, which the curve crosses by itself.
    return { ...link, start, end, bends: bends.slice(1, -1) };
  });
  const ends = routes.flatMap(({ start, end }) => [start, end]).sort((a, b) => a.towards.x - b.towards.x);
  const portOf = (end: (typeof ends)[number]): Point => {
    const { x, y, width, height } = boxOf(end.node);
    const sharing = ends.filter(({ node, side }) => node === end.node && side === end.side);
    const gap = Math.min(PORT_GAP, (width - height) / sharing.length);
    return { x: x + (sharing.indexOf(end) - (sharing.length - 1) / 2) * gap, y: y + (end.side * height) / 2 };
  };

  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    states: states.map((state) => ({ state, ...boxOf(nodeOf(state)) })),
    arrows: arrows.map((arrow, index) => ({
      arrow,
      ...boxOf(`arrow ${index}`),
      lines: routes
        .filter((route) => route.arrow === arrow)
        .map(({ start, bends, end, hasHead }) => ({
          path: curve(portOf(start), bends, portOf(end), "y"),
          hasHead,
        })),
    })),
  };
}

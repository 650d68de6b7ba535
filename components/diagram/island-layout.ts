import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import type { Model } from "@/lib/models/definitions";
import { across, type Axis, CARD, curve, extent, loop, moved, type Point, type Size } from "./geometry";
import type { ModelGraph, Tie } from "./graph";

export interface Line {
  tie: Tie;
  path: string;
  /** The middle of its name. */
  caption: Point;
}

export interface IslandLayout extends Size {
  /** Each at its middle. */
  cards: (Point & { model: Model })[];
  lines: Line[];
}

export type Measure = (tie: Tie) => Size;

type Placed = Graph<GraphLabel, NodeLabel, EdgeLabel>;

const PORT_GAP = 16;
const LOOP_ROOM = 32;

const isLoop = ({ from, to }: Tie): boolean => from === to;
const pointOf = ({ x = 0, y = 0 }: Partial<Point>): Point => ({ x, y });

/** Dagre places the cards, and the bends and names of the lines. What is pointed at comes first. */
function place(
  { models, ties }: ModelGraph,
  axis: Axis,
  measure: Measure,
  roomBeside: (model: Model) => number,
): Placed {
  const graph: Placed = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: axis === "x" ? "LR" : "TB", nodesep: 24, edgesep: 12, ranksep: 68 });
  for (const model of models) {
    const side = axis === "x" ? "height" : "width";
    graph.setNode(model.key, { ...CARD, [side]: CARD[side] + roomBeside(model) });
  }
  for (const tie of ties.filter((other) => !isLoop(other))) {
    graph.setEdge(tie.to.key, tie.from.key, { ...measure(tie), labelpos: "c" }, tie.id);
  }
  layout(graph);
  return graph;
}

/** Dagre would aim every line at a card's centre, so each line is given its own point on the card's side. */
function drawLines(ties: Tie[], graph: Placed, axis: Axis, middleOf: (model: Model) => Point): Line[] {
  const cross = across(axis);
  const routes = ties.map((tie) => {
    const edge = graph.edge(tie.to.key, tie.from.key, tie.id);
    const bends = (edge.points ?? []).slice(1, -1).reverse();
    const endAt = (model: Model, towards: Point = pointOf(edge)) => ({
      model,
      towards,
      side: Math.sign(towards[axis] - middleOf(model)[axis]),
    });
    return { tie, bends, edge, start: endAt(tie.from, bends[0]), end: endAt(tie.to, bends.at(-1)) };
  });
  const ends = routes
    .flatMap(({ start, end }) => [start, end])
    .sort((a, b) => a.towards[cross] - b.towards[cross]);
  const portOf = (end: (typeof ends)[number]): Point => {
    const sharing = ends.filter(({ model, side }) => model === end.model && side === end.side);
    const gap = Math.min(PORT_GAP, (extent(CARD, cross) - 8) / sharing.length);
    const onSide = moved(middleOf(end.model), axis, (end.side * extent(CARD, axis)) / 2);
    return moved(onSide, cross, (sharing.indexOf(end) - (sharing.length - 1) / 2) * gap);
  };
  return routes.map(({ tie, bends, edge, start, end }) => ({
    tie,
    path: curve(portOf(start), bends, portOf(end), axis),
    caption: pointOf(edge),
  }));
}

/** A model's ties to itself share the side of its card that other lines leave free. */
function drawLoops(ties: Tie[], middle: Point, axis: Axis, measure: Measure): Line[] {
  const cross = across(axis);
  const share = extent(CARD, axis) / ties.length;
  const half = Math.min(10, share / 3);
  return ties.map((tie, index) => {
    const onSide = moved(middle, cross, extent(CARD, cross) / 2);
    const base = moved(onSide, axis, (index - (ties.length - 1) / 2) * share);
    return {
      tie,
      path: loop(moved(base, axis, -half), moved(base, axis, half), cross),
      caption: moved(base, cross, LOOP_ROOM + extent(measure(tie), cross) / 2),
    };
  });
}

export function layOutIsland(island: ModelGraph, axis: Axis, measure: Measure): IslandLayout {
  const cross = across(axis);
  const loopsOf = (model: Model): Tie[] => island.ties.filter((tie) => isLoop(tie) && tie.from === model);
  const roomBeside = (model: Model): number =>
    Math.max(0, ...loopsOf(model).map((tie) => LOOP_ROOM + extent(measure(tie), cross)));
  const graph = place(island, axis, measure, roomBeside);
  const middleOf = (model: Model): Point =>
    moved(pointOf(graph.node(model.key)), cross, -roomBeside(model) / 2);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    cards: island.models.map((model) => ({ model, ...middleOf(model) })),
    lines: [
      ...drawLines(
        island.ties.filter((tie) => !isLoop(tie)),
        graph,
        axis,
        middleOf,
      ),
      ...island.models.flatMap((model) => drawLoops(loopsOf(model), middleOf(model), axis, measure)),
    ],
  };
}

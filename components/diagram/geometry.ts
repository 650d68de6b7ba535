import type { CSSProperties } from "react";

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** The way in which lines run between models. */
export type Axis = "x" | "y";

export const CARD: Size = { width: 164, height: 48 };

/** A line leaves a card straight for this long, so that its mark stands square to the card. */
const STUB = 12;
const LOOP_DEPTH = 34;

export const across = (axis: Axis): Axis => (axis === "x" ? "y" : "x");

export const extent = ({ width, height }: Size, axis: Axis): number => (axis === "x" ? width : height);

export function moved(point: Point, axis: Axis, by: number): Point {
  return { ...point, [axis]: point[axis] + by };
}

const written = (...points: Point[]): string =>
  points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join(" ");

/** An SVG path that passes each point in the direction of the axis. */
export function curve(start: Point, between: Point[], end: Point, axis: Axis): string {
  const stub = Math.sign(end[axis] - start[axis]) * STUB;
  let last = moved(start, axis, stub);
  let path = `M${written(start)}L${written(last)}`;
  for (const point of [...between, moved(end, axis, -stub)]) {
    const half = (point[axis] - last[axis]) / 2;
    path += `C${written(moved(last, axis, half), moved(point, axis, -half), point)}`;
    last = point;
  }
  return `${path}L${written(end)}`;
}

/** An SVG path out of a card's side and back into it. */
export function loop(start: Point, end: Point, outwards: Axis): string {
  const out = (point: Point, by: number): Point => moved(point, outwards, by);
  const bend = written(out(start, LOOP_DEPTH), out(end, LOOP_DEPTH), out(end, STUB));
  return `M${written(start)}L${written(out(start, STUB))}C${bend}L${written(end)}`;
}

/** The style that puts a box's centre at a point. */
export function centredOn({ x, y }: Point, { width, height }: Size): CSSProperties {
  return { width, height, insetInlineStart: x - width / 2, top: y - height / 2 };
}

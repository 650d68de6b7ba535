import type { CSSProperties } from "react";
import type { Span } from "./spans";

/** A surface is an element along which time runs: across in the direction of reading, or down. */
export type Axis = "across" | "down";

export interface Spot {
  minute: number;
  row?: number;
}

export function surface(axis: Axis, { from, to }: Span, row?: number): Record<string, unknown> {
  return { "data-axis": axis, "data-from": from, "data-to": to, "data-row": row };
}

export const isRightToLeft = (element: Element): boolean => getComputedStyle(element).direction === "rtl";

/** The time under a point of the window. */
export function spotAt(axis: Axis, x: number, y: number): Spot | undefined {
  const under = document.elementsFromPoint(x, y).find((element) => element.matches(`[data-axis=${axis}]`));
  if (!(under instanceof HTMLElement)) return undefined;
  const { from, to, row } = under.dataset;
  const box = under.getBoundingClientRect();
  const across = (isRightToLeft(under) ? box.right - x : x - box.left) / box.width;
  const share = Math.min(Math.max(axis === "down" ? (y - box.top) / box.height : across, 0), 0.9999);
  return { minute: Number(from) + share * (Number(to) - Number(from)), row: row ? Number(row) : undefined };
}

/** Where a span stands on the surface of a period. */
export function placed(axis: Axis, span: Span, period: Span): CSSProperties {
  const percent = (minutes: number): string => `${(100 * minutes) / (period.to - period.from)}%`;
  const [offset, length] = [percent(span.from - period.from), percent(span.to - span.from)];
  return axis === "down" ? { top: offset, height: length } : { insetInlineStart: offset, width: length };
}

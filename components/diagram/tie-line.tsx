import clsx from "clsx";
import { type ReactNode, useId } from "react";
import type { TieKind } from "./graph";

/** Each is drawn as if the card began at x = 0, and the line came from the left. */
const MARKS = {
  one: "M-7 -4.5V4.5",
  many: "M0 -5L-10 0L0 5",
  parent: "M-0.5 0L-10 -5.5V5.5Z",
};

const ENDS: Record<TieKind, [start: keyof typeof MARKS | undefined, end: keyof typeof MARKS]> = {
  manyToOne: ["many", "one"],
  oneToOne: ["one", "one"],
  manyToMany: ["many", "many"],
  subtype: [undefined, "parent"],
};

/** A line in crow's-foot notation. It holds its own marks, so that they take its colour. */
export function TieLine({
  kind,
  path,
  className,
}: {
  kind: TieKind;
  path: string;
  className?: string;
}): ReactNode {
  const id = useId();
  const [start, end] = ENDS[kind];
  return (
    <g fill="none" stroke="currentColor" strokeWidth={1.25} strokeLinejoin="round" className={className}>
      {[start, end].map(
        (mark, index) =>
          mark && (
            <marker
              key={index}
              id={`${id}${index}`}
              orient="auto-start-reverse"
              markerUnits="userSpaceOnUse"
              overflow="visible"
            >
              <path d={MARKS[mark]} className={clsx(mark === "parent" && "fill-panel")} />
            </marker>
          ),
      )}
      <path
        d={path}
        strokeDasharray={kind === "subtype" ? "4 3" : undefined}
        markerStart={start && `url(#${id}0)`}
        markerEnd={`url(#${id}1)`}
      />
    </g>
  );
}

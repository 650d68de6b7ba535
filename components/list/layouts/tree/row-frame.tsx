import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";

/** Deeper rows would leave the screen, so they show their level as a number instead. */
const MOST_INDENTS = 8;

export function RowFrame({
  depth,
  className,
  children,
  ...props
}: ComponentProps<"div"> & { depth: number }): ReactNode {
  return (
    <div
      role="treeitem"
      aria-level={depth + 1}
      aria-selected={false}
      tabIndex={-1}
      className={clsx("group flex h-9 items-center border-b px-2 -outline-offset-2", className)}
      {...props}
    >
      {Array.from({ length: Math.min(depth, MOST_INDENTS) }, (_, index) => (
        <span key={index} className="ms-3.5 h-9 w-0.5 shrink-0 border-s sm:w-2.5" />
      ))}
      {depth > MOST_INDENTS && (
        <span aria-hidden className="min-w-5 shrink-0 text-center text-xs text-muted tabular-nums">
          {depth + 1}
        </span>
      )}
      {children}
    </div>
  );
}

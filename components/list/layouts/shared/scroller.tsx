import clsx from "clsx";
import { type ComponentProps, type ReactNode, useEffect, useState } from "react";

const PATIENCE_MS = 150;

/** Scrolls a layout's records, and dims them if the next ones are slow to come. */
export function Scroller({
  isLoading,
  className,
  ...props
}: ComponentProps<"div"> & { isLoading: boolean }): ReactNode {
  // With a transition's delay instead, the browser would paint all the old records again before the new ones.
  const [isSlow, setSlow] = useState(false);
  if (isSlow && !isLoading) setSlow(false);
  useEffect(() => {
    const timer = isLoading ? setTimeout(setSlow, PATIENCE_MS, true) : undefined;
    return () => clearTimeout(timer);
  }, [isLoading]);
  return (
    <div
      {...props}
      aria-busy={isLoading}
      className={clsx("flex-1 overflow-auto", isSlow && "opacity-60 transition-opacity", className)}
    />
  );
}

"use client";

import type { ReactNode } from "react";
import { datetime } from "@/lib/fields/datetime";
import { useViewerLocale } from "./locale";

export function useMomentText(): (at: string) => string {
  const locale = useViewerLocale();
  return (at) => datetime.format(at, {}, locale);
}

export function Moment({ at }: { at: string }): ReactNode {
  // Node and the browser may carry different editions of the locale data.
  return (
    <time dateTime={at} suppressHydrationWarning className="tabular-nums">
      {useMomentText()(at)}
    </time>
  );
}

"use client";

import { Progress as Base } from "@base-ui/react/progress";
import clsx from "clsx";
import type { ReactNode } from "react";

interface ProgressProps {
  label: string;
  /** From 0 to 1. Left out while it is not known. */
  value?: number;
  /** The language tag that the percentage is written for. */
  locale: string;
  className?: string;
}

export function Progress({ label, value, locale, className }: ProgressProps): ReactNode {
  return (
    <Base.Root
      aria-label={label}
      value={value === undefined ? null : Math.floor(value * 100)}
      locale={locale}
      className={clsx("flex h-5 items-center gap-2", className)}
    >
      <Base.Track className="h-1.5 flex-1 overflow-hidden rounded-full bg-selected">
        <Base.Indicator className="h-full rounded-full bg-accent transition-[width] duration-500 data-indeterminate:opacity-40 motion-safe:data-indeterminate:animate-pulse" />
      </Base.Track>
      {value !== undefined && <Base.Value className="w-9 text-end text-xs text-muted tabular-nums" />}
    </Base.Root>
  );
}

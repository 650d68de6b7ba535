"use client";

import { type ReactNode, useSyncExternalStore } from "react";

const neverChanges = (): (() => void) => () => undefined;

/** Keeps controls from being used until the page's script has loaded, which would wipe what was typed in them. */
export function Awake({ children }: { children: ReactNode }): ReactNode {
  const isWaking = useSyncExternalStore(
    neverChanges,
    () => false,
    () => true,
  );
  return (
    <fieldset role="none" disabled={isWaking} data-waking={isWaking || undefined} className="contents">
      {children}
    </fieldset>
  );
}

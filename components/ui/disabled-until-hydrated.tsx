"use client";

import type { ReactNode } from "react";
import { useBrowserValue } from "./use-browser-value";

/** Keeps controls from being used until the page's script has loaded, which would wipe what was typed in them. */
export function DisabledUntilHydrated({ children }: { children: ReactNode }): ReactNode {
  const isHydrating = useBrowserValue(() => false, true);
  return (
    <fieldset
      role="none"
      disabled={isHydrating}
      data-hydrating={isHydrating || undefined}
      className="contents"
    >
      {children}
    </fieldset>
  );
}

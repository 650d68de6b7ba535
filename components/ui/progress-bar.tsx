import type { ReactNode } from "react";
import { createPortal } from "react-dom";

/** Along the top of the window, while a page is on its way. */
export function ProgressBar(): ReactNode {
  return createPortal(
    <div aria-hidden className="fixed inset-s-0 top-0 z-60 h-0.5 animate-progress bg-accent" />,
    document.body,
  );
}

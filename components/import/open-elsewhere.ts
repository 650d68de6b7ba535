import type { MouseEvent } from "react";

/** Following a link in a preview would lose the rows, and all that was chosen for them. */
export function openElsewhere(event: MouseEvent): void {
  const link = (event.target as Element).closest("a");
  if (link) link.target = "_blank";
}

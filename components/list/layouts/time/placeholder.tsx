import type { ReactNode } from "react";

/** Days are drawn only in the browser, since the server may have another "now" and other names for them. */
export function Placeholder(): ReactNode {
  return <div aria-busy className="flex-1" />;
}

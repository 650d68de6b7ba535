import { ChevronRight, ChevronsLeft } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "./button";

interface ForwardPagerProps {
  labels: { pages: string; first: string; next: string };
  /** Null on the first page. */
  cursor: string | null;
  next: string | null;
  onTurn(cursor: string | null): void;
}

/** For pages that lead only onwards, or back to the first. */
export function ForwardPager({ labels, cursor, next, onTurn }: ForwardPagerProps): ReactNode {
  if (!next && !cursor) return null;
  return (
    <nav
      aria-label={labels.pages}
      className="flex h-11.25 shrink-0 items-center justify-end border-t px-4 *:rtl:rotate-180"
    >
      <IconButton icon={ChevronsLeft} label={labels.first} disabled={!cursor} onClick={() => onTurn(null)} />
      <IconButton icon={ChevronRight} label={labels.next} disabled={!next} onClick={() => onTurn(next)} />
    </nav>
  );
}

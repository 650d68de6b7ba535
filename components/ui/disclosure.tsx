"use client";

import { ChevronRight } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";

interface DisclosureProps {
  summary: string;
  /** It opens when this becomes true, and stays as the user leaves it. */
  isOpen?: boolean;
  children: ReactNode;
}

export function Disclosure({ summary, isOpen, children }: DisclosureProps): ReactNode {
  const details = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (isOpen && details.current) details.current.open = true;
  }, [isOpen]);
  return (
    <details ref={details} className="group">
      <summary className="flex min-h-7 w-fit list-none items-center gap-1 rounded-sm text-muted hover:text-ink">
        <ChevronRight className="group-open:rotate-90 rtl:not-group-open:rotate-180" />
        {summary}
      </summary>
      <div className="mt-1 ps-5">{children}</div>
    </details>
  );
}

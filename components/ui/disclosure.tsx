import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";

export function Disclosure({ summary, children }: { summary: string; children: ReactNode }): ReactNode {
  return (
    <details className="group">
      <summary className="flex min-h-7 w-fit list-none items-center gap-1 rounded-sm text-muted hover:text-ink">
        <ChevronRight className="group-open:rotate-90 rtl:not-group-open:rotate-180" />
        {summary}
      </summary>
      <div className="mt-1 ps-5">{children}</div>
    </details>
  );
}

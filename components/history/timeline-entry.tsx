import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

interface TimelineEntryProps {
  icon: LucideIcon;
  heading: string;
  /** When it happened, and what can be done with it. */
  details: ReactNode;
  children: ReactNode;
}

/** The frame of one entry of a record's timeline, whatever its kind. */
export function TimelineEntry({ icon: Icon, heading, details, children }: TimelineEntryProps): ReactNode {
  return (
    <li className="group flex gap-2.5">
      <div className="flex flex-col items-center after:w-px after:flex-1 after:bg-line group-last:after:hidden">
        <span className="grid size-6 place-items-center rounded-full border bg-page text-muted">
          <Icon className="size-3.5" />
        </span>
      </div>
      <div className="min-w-0 flex-1 pb-5">
        <h3 className="py-0.5 leading-5 font-medium">{heading}</h3>
        <div className="mb-1 flex min-h-6 flex-wrap items-center justify-between gap-x-2 text-xs text-muted">
          {details}
        </div>
        {children}
      </div>
    </li>
  );
}

import type { ReactNode } from "react";

interface SectionProps {
  title: string;
  /** Stands at the far end of the title's line. */
  aside?: ReactNode;
  children: ReactNode;
}

export function Section({ title, aside, children }: SectionProps): ReactNode {
  return (
    <section aria-label={title}>
      <div className="mb-2 flex min-h-6 items-center justify-between gap-3">
        <h2 className="min-w-0 font-semibold wrap-anywhere">{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

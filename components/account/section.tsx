import type { ReactNode } from "react";

interface SectionProps {
  title: string;
  about?: string;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Section({ title, about, actions, children }: SectionProps): ReactNode {
  return (
    <section aria-label={title} className="space-y-3 py-6 first:pt-0">
      <div className="flex flex-wrap items-center gap-x-6 gap-y-3">
        <div className="min-w-0 flex-1 basis-64 space-y-0.5">
          <h2 className="text-base font-semibold wrap-anywhere">{title}</h2>
          {about && <p className="wrap-anywhere text-muted">{about}</p>}
        </div>
        {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

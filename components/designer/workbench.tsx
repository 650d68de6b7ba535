import { useTranslations } from "next-intl";
import type { ReactNode } from "react";

interface WorkbenchProps {
  previewTitle: string;
  previewHelp?: string;
  preview: ReactNode;
  children: ReactNode;
}

/** Controls beside a preview of what they make, or above it where there is no room. */
export function Workbench({ previewTitle, previewHelp, preview, children }: WorkbenchProps): ReactNode {
  const t = useTranslations("designer");
  return (
    <div className="relative min-h-0 flex-1 overflow-y-auto lg:grid lg:grid-cols-2 lg:overflow-hidden">
      <div className="relative space-y-4 p-4 md:p-6 lg:overflow-y-auto">{children}</div>
      {/* It takes the focus, so that the keyboard can scroll a preview that has no controls. */}
      <section
        aria-label={previewTitle}
        tabIndex={0}
        className="relative space-y-4 bg-panel p-4 -outline-offset-2 max-lg:border-t md:p-6 lg:overflow-y-auto lg:border-s"
      >
        <div className="flex min-h-8 flex-wrap items-baseline gap-x-2 pt-1.5">
          <h2 className="text-base font-semibold">{previewTitle}</h2>
          <p className="text-xs text-muted">{previewHelp ?? t("previewHelp")}</p>
        </div>
        {preview}
      </section>
    </div>
  );
}

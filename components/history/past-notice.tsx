"use client";

import { History } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { useMomentText } from "../moment";

/** Marks a screen that shows the past. `children` is the way back. */
export function PastNotice({ asOf, children }: { asOf: string; children?: ReactNode }): ReactNode {
  const t = useTranslations("past");
  return (
    <div
      role="note"
      className="flex shrink-0 flex-wrap items-center gap-x-2 border-b bg-accent-soft px-4 py-2"
    >
      <History className="text-accent" />
      <span suppressHydrationWarning>{t("notice", { moment: useMomentText()(asOf) })}</span>
      {children}
    </div>
  );
}

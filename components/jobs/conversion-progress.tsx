"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { useViewerLocale } from "../locale";
import { Progress } from "../ui/progress";
import { useJobs } from "./use-jobs";

/** Shown while the request for a conversion is open. A short one has no job, and so no percentage. */
export function ConversionProgress(): ReactNode {
  const t = useTranslations("jobs");
  const { tag } = useViewerLocale();
  const { jobs } = useJobs([], () => true);
  const job = jobs.find(({ kind, state }) => kind === "conversion" && state === "running");
  return (
    <div className="w-full">
      <Progress label={t("kinds.conversion")} value={job?.progress} locale={tag} />
      <p className="text-xs text-muted">{t("converting")}</p>
    </div>
  );
}

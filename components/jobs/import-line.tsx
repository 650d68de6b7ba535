import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ImportSummary } from "@/lib/jobs/imports";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import { Moment } from "../moment";
import { Badge } from "../ui/badge";

interface ImportLineProps {
  summary: ImportSummary;
  at: string;
  models: ModelSummary[];
}

/** Where an import went and when, and whether it was only a check. */
export function ImportLine({ summary: { model, label, dryRun }, at, models }: ImportLineProps): ReactNode {
  const t = useTranslations("jobs");
  const name = models.find(({ key }) => key === model)?.plural ?? label ?? model;
  return (
    <p className="flex flex-wrap items-center gap-x-3 gap-y-1 text-xs wrap-anywhere text-muted">
      {dryRun && <Badge color="yellow">{t("dryRun")}</Badge>} <span>{t("into", { model: name })}</span>{" "}
      <Moment at={at} />
    </p>
  );
}

"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ImportSummary } from "@/lib/jobs/imports";
import type { JobView } from "@/lib/jobs/queue";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import { ImportRun } from "../import/import-run";
import { ScreenHeader } from "../shell/screen-header";
import { buttonStyle } from "../ui/button";
import { ImportLine } from "./import-line";

interface ImportJobScreenProps {
  job: JobView;
  summary: ImportSummary;
  models: ModelSummary[];
}

/** An import, found again after its page was left. Its file is not kept, so it must be chosen once more. */
export function ImportJobScreen({ job, summary, models }: ImportJobScreenProps): ReactNode {
  const t = useTranslations();
  const model = models.find(({ key }) => key === summary.model);
  const isOffered = model ? model.actions.includes("import") : summary.label !== undefined;
  const again = isOffered && (
    <a href={model ? `/import/${model.key}` : "/import"} className={buttonStyle("primary")}>
      {t("jobs.importAgain")}
    </a>
  );
  return (
    <>
      <ScreenHeader
        title={summary.file ?? t("jobs.kinds.import")}
        parent={{ href: "/settings/jobs", label: t("settingsPages.jobs") }}
      />
      <ImportRun
        job={job}
        about={<ImportLine summary={summary} at={job.at} models={models} />}
        whenFailed={again}
        whenChecked={again}
      />
    </>
  );
}

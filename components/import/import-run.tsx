"use client";

import { CircleAlert, CircleCheck } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef } from "react";
import type { JobView } from "@/lib/jobs/queue";
import type { WordedProblem } from "@/lib/problems";
import type { Imported } from "@/lib/transfer/import";
import { useJob } from "../jobs/use-job";
import { isUnfinished } from "../jobs/use-jobs";
import { useViewerLocale } from "../locale";
import { Problems } from "../problems";
import { Button, buttonStyle } from "../ui/button";
import { Progress } from "../ui/progress";
import { FileButton } from "./file-chooser";
import { BadCells, Summary } from "./outcomes";

export interface Run {
  job: JobView;
  dryRun: boolean;
}

/** It takes the focus, since the button that had it is gone. */
function Stage({
  icon,
  title,
  body,
  children,
}: {
  icon?: ReactNode;
  title: string;
  body?: string;
  children: ReactNode;
}): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), [title]);
  return (
    <div className="relative overflow-y-auto">
      <div className="mx-auto max-w-3xl space-y-5 p-4 md:p-8">
        <div className="space-y-1">
          <h2
            ref={heading}
            tabIndex={-1}
            className="flex items-center gap-2 text-base font-semibold outline-none"
          >
            {icon}
            {title}
          </h2>
          {body && <p className="text-muted">{body}</p>}
        </div>
        {children}
      </div>
    </div>
  );
}

export function ImportRun({
  run: { job: queued, dryRun },
  onBack,
  onImport,
  onFile,
}: {
  run: Run;
  onBack(): void;
  onImport(): void;
  onFile(file: File): void;
}): ReactNode {
  const t = useTranslations("importing");
  const { tag } = useViewerLocale();
  const router = useRouter();
  const { job, problems } = useJob(queued);
  const isStored = job.state === "done" && !dryRun;
  // A new model belongs in the sidebar.
  useEffect(() => void (isStored && router.refresh()), [isStored, router]);

  if (isUnfinished(job)) {
    const title = t(dryRun ? "checking" : "running");
    return (
      <Stage title={title} body={dryRun ? undefined : t("runningBody")}>
        <Progress label={title} value={job.state === "running" ? job.progress : undefined} locale={tag} />
        <Problems problems={problems} />
      </Stage>
    );
  }
  const back = <Button onClick={onBack}>{t("back")}</Button>;
  if (job.state === "failed") {
    const { errors = [] } = (job.result ?? {}) as { errors?: WordedProblem[] };
    return (
      <Stage
        icon={<CircleAlert className="size-5 text-danger" />}
        title={t(dryRun ? "checkFailed" : "refused")}
        body={errors.length > 0 ? t("refusedBody", { count: errors.length }) : t("brokeDown")}
      >
        <div className="flex flex-wrap gap-2">
          <FileButton variant="primary" onFile={onFile}>
            {t("chooseCorrected")}
          </FileButton>
          {back}
        </div>
        <BadCells problems={errors} />
      </Stage>
    );
  }
  const imported = job.result as Imported;
  return (
    <Stage
      icon={<CircleCheck className="size-5 text-success" />}
      title={t(dryRun ? "checked" : "done")}
      body={dryRun ? t("checkedBody") : undefined}
    >
      <Summary imported={imported} dryRun={dryRun} />
      <div className="flex flex-wrap gap-2">
        {dryRun ? (
          <>
            <Button variant="primary" onClick={onImport}>
              {t("importNow")}
            </Button>
            {back}
          </>
        ) : (
          <a href={`/m/${imported.model}`} className={buttonStyle("primary")}>
            {t("openList")}
          </a>
        )}
      </div>
    </Stage>
  );
}

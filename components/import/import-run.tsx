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
import { buttonStyle } from "../ui/button";
import { Progress } from "../ui/progress";
import { BadCells, Summary } from "./outcomes";
import { RecordChanges } from "./record-changes";

/** It takes the focus, since the button that had it is gone. */
function Stage({
  icon,
  title,
  body,
  about,
  children,
}: {
  icon?: ReactNode;
  title: string;
  body?: string;
  about?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), [title]);
  return (
    <div className="relative overflow-y-auto">
      <div className="mx-auto max-w-3xl space-y-5 p-4 md:p-8">
        {about}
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

interface ImportRunProps {
  job: JobView;
  /** Says which import it is, where the screen does not. */
  about?: ReactNode;
  /** What can be done after a refusal, and after a dry run that found nothing wrong. */
  whenFailed?: ReactNode;
  whenChecked?: ReactNode;
}

/** An import's progress, and then its counts or its bad rows. */
export function ImportRun({ job: queued, about, whenFailed, whenChecked }: ImportRunProps): ReactNode {
  const t = useTranslations("importing");
  const { tag } = useViewerLocale();
  const router = useRouter();
  const { job, problems } = useJob(queued);
  const dryRun = job.import?.dryRun ?? false;
  const isStored = job.state === "done" && !dryRun;
  // A new model belongs in the sidebar.
  useEffect(() => void (isStored && router.refresh()), [isStored, router]);

  if (isUnfinished(job)) {
    const title = t(dryRun ? "checking" : "running");
    return (
      <Stage about={about} title={title} body={dryRun ? undefined : t("runningBody")}>
        <Progress label={title} value={job.state === "running" ? job.progress : undefined} locale={tag} />
        <Problems problems={problems} />
      </Stage>
    );
  }
  if (job.state === "failed") {
    const { errors = [] } = (job.result ?? {}) as { errors?: WordedProblem[] };
    return (
      <Stage
        about={about}
        icon={<CircleAlert className="size-5 text-danger" />}
        title={t(dryRun ? "checkFailed" : "refused")}
        body={errors.length > 0 ? t("refusedBody", { count: errors.length }) : t("brokeDown")}
      >
        <div className="flex flex-wrap gap-2">{whenFailed}</div>
        <BadCells problems={errors} />
      </Stage>
    );
  }
  const imported = job.result as Imported;
  return (
    <Stage
      about={about}
      icon={<CircleCheck className="size-5 text-success" />}
      title={t(dryRun ? "checked" : "done")}
      body={dryRun ? t("checkedBody") : undefined}
    >
      <Summary imported={imported} dryRun={dryRun} />
      <div className="flex flex-wrap gap-2">
        {dryRun ? (
          whenChecked
        ) : (
          <a href={`/m/${job.import?.model}`} className={buttonStyle("primary")}>
            {t("openList")}
          </a>
        )}
      </div>
      <RecordChanges imported={imported} />
    </Stage>
  );
}

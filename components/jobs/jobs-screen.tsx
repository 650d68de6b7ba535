"use client";

import { Activity } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { JobView } from "@/lib/jobs/queue";
import type { JobKind } from "@/lib/jobs/running";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import { useViewerLocale } from "../locale";
import { Moment } from "../moment";
import { Problems, useWording } from "../problems";
import { ScreenHeader } from "../shell/screen-header";
import { Badge } from "../ui/badge";
import { EmptyState } from "../ui/empty-state";
import { Progress } from "../ui/progress";
import { ImportLine } from "./import-line";
import { useJobs } from "./use-jobs";

const STATE_COLORS = { queued: "gray", running: "blue", done: "green", failed: "red" };

function Outcome({ job, models }: { job: JobView; models: ModelSummary[] }): ReactNode {
  const t = useTranslations("jobs");
  const word = useWording();
  const { kind, state, import: summary, waitingFor: work } = job;
  const model = models.find(({ key }) => key === work?.model)?.plural ?? "_";
  const { counts, problems, dryRun } = summary ?? {};
  const sentences = [
    work && t("waiting", { cause: word({ code: "long_work", params: { kind: work.kind, model } }) }),
    counts && t(dryRun ? "foreseen" : "counts", { ...counts }),
    state === "failed" && t(`failures.${kind as JobKind}`),
    problems && t("problems", { count: problems }),
  ].filter(Boolean);
  return sentences.length > 0 && <p className="w-full text-xs text-muted">{sentences.join(" ")}</p>;
}

function JobRow({ job, models }: { job: JobView; models: ModelSummary[] }): ReactNode {
  const t = useTranslations("jobs");
  const { tag } = useViewerLocale();
  const kind = job.kind as JobKind;
  // A conversion goes on meanwhile, but any other change has nothing to do until its turn comes.
  const state = job.waitingFor && kind === "change" ? "queued" : job.state;
  return (
    <li className="flex flex-wrap items-center gap-x-4 gap-y-1 px-4 py-2.5">
      <div className="min-w-0 flex-1">
        {job.import ? (
          <>
            <a href={`/settings/jobs/${job.id}`} className="link font-medium wrap-anywhere">
              <bdi>{job.import.file ?? t("kinds.import")}</bdi>
            </a>
            <ImportLine summary={job.import} at={job.at} models={models} />
          </>
        ) : (
          <>
            <p className="font-medium">{t(`kinds.${kind}`)}</p>
            <p className="text-xs text-muted">
              <Moment at={job.at} />
            </p>
          </>
        )}
      </div>
      {state === "running" && (
        <Progress
          label={t(`kinds.${kind}`)}
          value={job.progress}
          locale={tag}
          className="w-full max-sm:order-last sm:w-48"
        />
      )}
      <Badge color={STATE_COLORS[state]}>{t(`states.${state}`)}</Badge>
      <Outcome job={job} models={models} />
    </li>
  );
}

export function JobsScreen({ initial, models }: { initial: JobView[]; models: ModelSummary[] }): ReactNode {
  const t = useTranslations("jobs");
  const pageName = useTranslations("settingsPages");
  // Also when none is running, since a file may still be on its way.
  const { jobs, problems } = useJobs(initial, () => true);
  return (
    <>
      <ScreenHeader title={pageName("jobs")} />
      {/* It may hold nothing to focus, so it takes the focus itself, to be scrolled by keyboard. */}
      <section aria-label={t("list")} tabIndex={0} className="relative overflow-y-auto -outline-offset-2">
        <div className="mx-auto max-w-3xl space-y-4 p-4 md:p-8">
          <Problems problems={problems} />
          {jobs.length === 0 ? (
            <EmptyState icon={Activity} title={t("empty")} body={t("emptyBody")} />
          ) : (
            <ul className="divide-y rounded-lg border">
              {jobs.map((job) => (
                <JobRow key={job.id} job={job} models={models} />
              ))}
            </ul>
          )}
        </div>
      </section>
    </>
  );
}

"use client";

import { DatabaseBackup, Download } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect } from "react";
import { formatSize } from "@/lib/fields/file";
import type { Backups, BackupView } from "@/lib/transfer/nightly/list";
import { useApi } from "../api";
import { isUnfinished, useJobs } from "../jobs/use-jobs";
import { useViewerLocale } from "../locale";
import { Moment, useMomentText } from "../moment";
import { Problems } from "../problems";
import { Badge } from "../ui/badge";
import { Button, buttonStyle } from "../ui/button";
import { DisabledUntilHydrated } from "../ui/disabled-until-hydrated";
import { Progress } from "../ui/progress";
import { useAction } from "../use-action";

const RESTORE = "fieldhouse restore FILE";

function BackupRow({ backup }: { backup: BackupView }): ReactNode {
  const t = useTranslations("system");
  const locale = useViewerLocale();
  const { id, at, kind, place, bytes, missingFiles, inherited, reachable } = backup;
  const label = t("backups.download", { at: useMomentText()(at) });
  return (
    <li className="flex items-center gap-4 px-4 py-2.5">
      <div className="min-w-0 flex-1">
        <p className="flex flex-wrap items-center gap-x-2 font-medium">
          <Moment at={at} />
          {missingFiles > 0 && <Badge color="orange">{t("backups.incomplete")}</Badge>}
          {inherited && <Badge>{t("backups.inherited")}</Badge>}
          {!reachable && <Badge color="red">{t("backups.unreachable")}</Badge>}
        </p>
        <p className="text-xs text-muted">
          {[t(`backups.kinds.${kind}`), t(`places.${place}`), formatSize(bytes, locale)].join(" · ")}
        </p>
      </div>
      {reachable && (
        <a
          href={`/api/v1/backups/${id}`}
          aria-label={label}
          title={label}
          suppressHydrationWarning
          className={buttonStyle("ghost", true)}
        >
          <Download />
        </a>
      )}
    </li>
  );
}

/** Follows the job, and reads the page again once that is over. */
function BackupProgress({ job }: { job: NonNullable<Backups["job"]> }): ReactNode {
  const t = useTranslations("jobs");
  const { tag } = useViewerLocale();
  const router = useRouter();
  const { jobs } = useJobs([job], (latest) => latest.some((one) => one.id === job.id && isUnfinished(one)));
  const current = jobs.find(({ id }) => id === job.id);
  const isOver = !current || !isUnfinished(current);
  useEffect(() => {
    if (isOver) router.refresh();
  }, [isOver, router]);
  return <Progress label={t("kinds.backup")} value={current?.progress || undefined} locale={tag} />;
}

export function BackupList({ backups: { items, job } }: { backups: Backups }): ReactNode {
  const t = useTranslations("system.backups");
  const api = useApi();
  const router = useRouter();
  const { busy, problems, run } = useAction();
  const start = (): Promise<void> => run(() => api("POST", "backups").then(() => router.refresh()));
  return (
    <section className="space-y-3">
      <div className="flex flex-wrap items-center justify-between gap-2">
        <h2 className="text-base font-semibold">{t("title")}</h2>
        <div>
          <DisabledUntilHydrated>
            <Button icon={DatabaseBackup} busy={busy || job !== null} onClick={start}>
              {t("now")}
            </Button>
          </DisabledUntilHydrated>
        </div>
      </div>
      <Problems problems={problems} />
      {job && <BackupProgress key={job.id} job={job} />}
      {items.length === 0 ? (
        <p className="rounded-lg border px-4 py-6 text-center text-muted">{t("empty")}</p>
      ) : (
        <ul aria-label={t("title")} className="divide-y rounded-lg border">
          {items.map((backup) => (
            <BackupRow key={backup.id} backup={backup} />
          ))}
        </ul>
      )}
      {items.length > 0 && (
        <p className="text-xs text-muted">
          {t.rich("restore", {
            command: () => (
              <code dir="ltr" className="whitespace-nowrap">
                {RESTORE}
              </code>
            ),
          })}
        </p>
      )}
    </section>
  );
}

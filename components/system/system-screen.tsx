"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { SystemReport } from "@/lib/server/system";
import type { Backups } from "@/lib/transfer/nightly/list";
import { ScreenHeader } from "../shell/screen-header";
import { BackupList } from "./backup-list";
import { Facts } from "./facts";
import { Findings } from "./findings";
import { ScheduleForm } from "./schedule-form";

export function SystemScreen({ report, backups }: { report: SystemReport; backups: Backups }): ReactNode {
  const t = useTranslations();
  return (
    <>
      <ScreenHeader title={t("settingsPages.system")} />
      <div className="relative overflow-y-auto">
        <div className="mx-auto max-w-3xl space-y-8 p-4 md:p-8">
          <div className="space-y-4">
            <Findings report={report} />
            <Facts report={report} />
          </div>
          <ScheduleForm backups={backups} />
          <BackupList backups={backups} />
        </div>
      </div>
    </>
  );
}

import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentLocale, currentViewer, permitted } from "@/app/request";
import { NoAccessScreen } from "@/components/shell/screens";
import { SystemScreen } from "@/components/system/system-screen";
import { systemReport } from "@/lib/server/system";
import { listBackups } from "@/lib/transfer/nightly/list";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("settingsPages"))("system") };
}

export default async function SystemPage(): Promise<ReactNode> {
  const viewer = await currentViewer();
  // First, so that the report knows the outcome of a backup that is no longer under way.
  const backups = await permitted(listBackups(viewer));
  if (!backups) return <NoAccessScreen />;
  return <SystemScreen backups={backups} report={await systemReport(viewer, await currentLocale())} />;
}

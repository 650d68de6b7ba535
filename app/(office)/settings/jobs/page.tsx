import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentModels, currentViewer, permitted } from "@/app/request";
import { JobsScreen } from "@/components/jobs/jobs-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import { listJobs } from "@/lib/jobs/queue";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("settingsPages"))("jobs") };
}

export default async function JobsPage(): Promise<ReactNode> {
  const jobs = await permitted(listJobs(await currentViewer()));
  // The key lets a refresh of the page replace what the screen has fetched since.
  return jobs ? (
    <JobsScreen key={jobs[0]?.id} initial={jobs} models={await currentModels()} />
  ) : (
    <NoAccessScreen />
  );
}

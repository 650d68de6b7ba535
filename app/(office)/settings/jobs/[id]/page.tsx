import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentModels, currentViewer, type PageProps, permitted } from "@/app/request";
import { ImportJobScreen } from "@/components/jobs/import-job-screen";
import { getJob } from "@/lib/jobs/queue";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("jobs"))("kinds.import") };
}

export default async function ImportJobPage({ params }: PageProps<{ id: string }>): Promise<ReactNode> {
  const job = await permitted(getJob(await currentViewer(), (await params).id));
  if (!job?.import) notFound();
  return <ImportJobScreen key={job.id} job={job} summary={job.import} models={await currentModels()} />;
}

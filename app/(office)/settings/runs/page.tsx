import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import {
  currentLocale,
  currentModels,
  currentViewer,
  type PageProps,
  permitted,
  single,
} from "@/app/request";
import { RunsScreen } from "@/components/runs/runs-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import { listRuns, type RunQuery } from "@/lib/workflows/automations/runs";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("settingsPages"))("runs") };
}

export default async function RunsPage({ searchParams }: PageProps): Promise<ReactNode> {
  const given = await searchParams;
  const query: RunQuery = {
    state: given.state === "failed" ? given.state : undefined,
    cursor: Number(single(given.cursor)?.match(/^\d{1,15}$/)?.[0]) || undefined,
  };
  const list = await permitted(listRuns(await currentViewer(), query, await currentLocale()));
  return list ? <RunsScreen list={list} query={query} models={await currentModels()} /> : <NoAccessScreen />;
}

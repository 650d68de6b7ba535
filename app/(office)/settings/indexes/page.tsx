import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentLocale, currentViewer, permitted } from "@/app/request";
import { IndexesScreen } from "@/components/jobs/indexes-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import { listIndexes } from "@/lib/indexes/list";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("settingsPages"))("indexes") };
}

export default async function IndexesPage(): Promise<ReactNode> {
  const indexes = await permitted(listIndexes(await currentViewer(), await currentLocale()));
  return indexes ? <IndexesScreen indexes={indexes} /> : <NoAccessScreen />;
}

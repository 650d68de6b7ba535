import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentModels, currentViewer } from "@/app/request";
import { ImportScreen } from "@/components/import/import-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import { isAdministrator } from "@/lib/access/actor";
import { typesForNewModel } from "@/lib/transfer/import/infer";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("importing"))("newTitle") };
}

export default async function ImportNewModelPage(): Promise<ReactNode> {
  if (!isAdministrator(await currentViewer())) return <NoAccessScreen />;
  const takenKeys = (await currentModels()).map(({ key }) => key);
  return <ImportScreen into={{ takenKeys, types: typesForNewModel() }} />;
}

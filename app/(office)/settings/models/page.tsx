import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentViewer, type PageProps } from "@/app/request";
import { ModelsScreen } from "@/components/designer/models-screen";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("designer"))("models") };
}

export default async function ModelsPage({ searchParams }: PageProps): Promise<ReactNode> {
  await currentViewer();
  return <ModelsScreen startsAdding={"new" in (await searchParams)} />;
}

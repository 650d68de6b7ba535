import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentViewer } from "@/app/request";
import { LabelsScreen } from "@/components/labels/labels-screen";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("labels"))("title") };
}

export default async function LabelsPage(): Promise<ReactNode> {
  await currentViewer();
  return <LabelsScreen />;
}

import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentViewer } from "@/app/request";
import { RolesScreen } from "@/components/roles/roles-screen";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("roles"))("title") };
}

export default async function RolesPage(): Promise<ReactNode> {
  await currentViewer();
  return <RolesScreen />;
}

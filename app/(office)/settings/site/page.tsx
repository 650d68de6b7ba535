import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentViewer, permitted } from "@/app/request";
import { NoAccessScreen } from "@/components/shell/screens";
import { SiteScreen } from "@/components/site/site-screen";
import { getSiteSettings } from "@/lib/schema/site-settings";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("settingsPages"))("site") };
}

export default async function SitePage(): Promise<ReactNode> {
  const settings = await permitted(getSiteSettings(await currentViewer()));
  return settings ? <SiteScreen key={settings.timeZone} {...settings} /> : <NoAccessScreen />;
}

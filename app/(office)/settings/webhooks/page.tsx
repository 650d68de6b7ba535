import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentViewer, permitted } from "@/app/request";
import { NoAccessScreen } from "@/components/shell/screens";
import { WebhooksScreen } from "@/components/webhooks/webhooks-screen";
import { webhooksOverview } from "@/lib/messages/webhooks";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("settingsPages"))("webhooks") };
}

export default async function WebhooksPage(): Promise<ReactNode> {
  const overview = await permitted(webhooksOverview(await currentViewer()));
  if (!overview) return <NoAccessScreen />;
  return <WebhooksScreen {...overview} />;
}

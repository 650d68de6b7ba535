import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentViewer, permitted } from "@/app/request";
import { MailScreen } from "@/components/mail/mail-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import { mailState } from "@/lib/messages/mail";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("settingsPages"))("mail") };
}

export default async function MailPage(): Promise<ReactNode> {
  const viewer = await currentViewer();
  const state = await permitted(mailState(viewer));
  return state ? <MailScreen state={state} ownAddress={viewer.email} /> : <NoAccessScreen />;
}

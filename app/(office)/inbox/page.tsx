import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentLocale, currentViewer, type PageProps, single } from "@/app/request";
import { InboxScreen } from "@/components/inbox/inbox-screen";
import { listInbox } from "@/lib/messages/inbox";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("inbox"))("title") };
}

export default async function InboxPage({ searchParams }: PageProps): Promise<ReactNode> {
  const unread = single((await searchParams).show) === "unread";
  const first = await listInbox(await currentViewer(), { unread }, await currentLocale());
  return (
    <InboxScreen key={String(unread)} first={first} onlyUnread={unread} now={new Date().toISOString()} />
  );
}

import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentViewer, type PageProps, single } from "@/app/request";
import { DownloadScreen } from "@/components/download/download-screen";
import { localPath } from "@/lib/http/local-path";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("download"))("name") };
}

/** Where `openedByLink` sends a browser. */
export default async function DownloadPage({ searchParams }: PageProps): Promise<ReactNode> {
  const [query] = await Promise.all([searchParams, currentViewer()]);
  const link = localPath(single(query.link));
  if (!link.startsWith("/api/v1/")) notFound();
  return <DownloadScreen link={link} status={Number(single(query.status)) || undefined} />;
}

import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentLocale, currentViewer, type PageProps } from "@/app/request";
import { ReferenceScreen } from "@/components/reference/reference-screen";
import { describeApi } from "@/lib/openapi";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("reference"))("title") };
}

export default async function ReferencePage({ params }: PageProps<{ part?: string[] }>): Promise<ReactNode> {
  const part = (await params).part?.join("/");
  const document = await describeApi(await currentViewer(), await currentLocale());
  const tag = document.tags.find(({ name }) => name === part);
  if (part !== undefined && !tag) notFound();
  return <ReferenceScreen document={document} tag={tag} />;
}

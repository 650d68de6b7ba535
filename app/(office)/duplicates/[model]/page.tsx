import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentModel, type PageProps } from "@/app/request";
import { DuplicatesScreen } from "@/components/merge/duplicates-screen";
import { NoAccessScreen } from "@/components/shell/screens";

type Props = PageProps<{ model: string }>;

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const model = await currentModel((await params).model);
  return { title: model && `${(await getTranslations("duplicates"))("title")} · ${model.plural}` };
}

export default async function DuplicatesPage({ params }: Props): Promise<ReactNode> {
  const model = await currentModel((await params).model);
  if (!model?.actions.includes("read")) return <NoAccessScreen />;
  return <DuplicatesScreen key={model.key} model={model} />;
}

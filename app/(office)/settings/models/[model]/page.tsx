import type { Metadata } from "next";
import type { ReactNode } from "react";
import { currentModel, currentViewer, type PageProps } from "@/app/request";
import { ModelScreen } from "@/components/designer/model-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import { previewRecord } from "@/lib/records/form-state";

type Props = PageProps<{ model: string }>;

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: (await currentModel((await params).model))?.label };
}

export default async function ModelPage({ params }: Props): Promise<ReactNode> {
  const viewer = await currentViewer();
  const model = await currentModel((await params).model);
  if (!model) return <NoAccessScreen />;
  return <ModelScreen view={model} preview={await previewRecord(viewer, model.key, { values: {} })} />;
}

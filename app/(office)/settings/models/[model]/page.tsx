import type { Metadata } from "next";
import type { ReactNode } from "react";
import { currentModel, currentViewer, type PageProps, problemsBehind } from "@/app/request";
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
  // A model whose table is in trouble must still open here, where it is mended or removed.
  const previewed = await previewRecord(viewer, model.key, { values: {} }).then(
    (preview) => ({ preview, problems: [] }),
    async (error) => ({ preview: { values: {}, fields: {} }, problems: await problemsBehind(error) }),
  );
  return <ModelScreen view={model} {...previewed} />;
}

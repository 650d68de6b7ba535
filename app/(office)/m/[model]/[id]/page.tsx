import type { Metadata } from "next";
import { cache, type ReactNode } from "react";
import { currentModel, currentViewer, type PageProps, permitted } from "@/app/request";
import { FormScreen } from "@/components/form/form-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import { previewRecord } from "@/lib/records/form-state";
import { getRecord } from "@/lib/records/read";

type Props = PageProps<{ model: string; id: string }>;

const currentRecord = cache(async (model: string, id: string) =>
  permitted(getRecord(await currentViewer(), model, id)),
);

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const { model, id } = await params;
  return { title: (await currentRecord(model, id))?.title };
}

export default async function RecordPage({ params }: Props): Promise<ReactNode> {
  const { model: key, id } = await params;
  const viewer = await currentViewer();
  const [model, record] = await Promise.all([currentModel(key), currentRecord(key, id)]);
  if (!model || !record) return <NoAccessScreen />;
  const preview = model.reactive
    ? await permitted(previewRecord(viewer, key, { id, values: {} }))
    : undefined;
  return (
    <FormScreen
      key={id}
      model={model}
      start={{ record, values: record.values, fields: preview?.fields ?? {} }}
    />
  );
}

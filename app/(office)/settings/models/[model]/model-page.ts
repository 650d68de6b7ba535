import type { Metadata } from "next";
import { currentModel, currentViewer, type PageProps, problemsBehind } from "@/app/request";
import type { PreviewedForm } from "@/components/designer/model/form-preview";
import { previewRecord } from "@/lib/records/forms/form-state";

export type ModelPageProps = PageProps<{ model: string }>;

export async function modelMetadata({ params }: ModelPageProps): Promise<Metadata> {
  return { title: (await currentModel((await params).model))?.label };
}

/** Undefined for someone who may not see the model. */
export async function previewedForm({ params }: ModelPageProps): Promise<PreviewedForm | undefined> {
  const viewer = await currentViewer();
  const view = await currentModel((await params).model);
  if (!view) return undefined;
  // A model whose table is in trouble must still open here, where it is mended or removed.
  return previewRecord(viewer, view.key, { values: {} }).then(
    (preview) => ({ view, preview, problems: [] }),
    async (error) => ({ view, preview: { values: {}, fields: {} }, problems: await problemsBehind(error) }),
  );
}

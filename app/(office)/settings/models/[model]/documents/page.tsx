import type { ReactNode } from "react";
import { currentModel } from "@/app/request";
import { DocumentsScreen } from "@/components/designer/documents/documents-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import { modelMetadata, type ModelPageProps } from "../model-page";

export const generateMetadata = modelMetadata;

export default async function DocumentsPage({ params }: ModelPageProps): Promise<ReactNode> {
  const model = await currentModel((await params).model);
  return model ? <DocumentsScreen modelKey={model.key} /> : <NoAccessScreen />;
}

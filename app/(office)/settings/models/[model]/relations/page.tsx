import type { ReactNode } from "react";
import { currentModel } from "@/app/request";
import { RelationsScreen } from "@/components/designer/relations-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import { modelMetadata, type ModelPageProps } from "../model-page";

export const generateMetadata = modelMetadata;

export default async function RelationsPage({ params }: ModelPageProps): Promise<ReactNode> {
  const model = await currentModel((await params).model);
  return model ? <RelationsScreen modelKey={model.key} /> : <NoAccessScreen />;
}

import type { ReactNode } from "react";
import { ModelScreen } from "@/components/designer/model-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import { modelMetadata, type ModelPageProps, previewedForm } from "./model-page";

export const generateMetadata = modelMetadata;

export default async function ModelPage(props: ModelPageProps): Promise<ReactNode> {
  const form = await previewedForm(props);
  return form ? <ModelScreen {...form} /> : <NoAccessScreen />;
}

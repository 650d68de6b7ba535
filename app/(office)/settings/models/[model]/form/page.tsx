import type { ReactNode } from "react";
import { FormDesigner } from "@/components/designer/layout/form-designer";
import { NoAccessScreen } from "@/components/shell/screens";
import { modelMetadata, type ModelPageProps, previewedForm } from "../model-page";

export const generateMetadata = modelMetadata;

export default async function FormLayoutPage(props: ModelPageProps): Promise<ReactNode> {
  const form = await previewedForm(props);
  return form ? <FormDesigner {...form} /> : <NoAccessScreen />;
}

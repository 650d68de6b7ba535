import type { ReactNode } from "react";
import { currentModel } from "@/app/request";
import { phrasebook } from "@/components/designer/workflow/templates/phrasebook";
import { WorkflowScreen } from "@/components/designer/workflow/workflow-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import { modelMetadata, type ModelPageProps } from "../model-page";

export const generateMetadata = modelMetadata;

export default async function WorkflowPage({ params }: ModelPageProps): Promise<ReactNode> {
  const model = await currentModel((await params).model);
  return model ? <WorkflowScreen modelKey={model.key} phrasebook={phrasebook()} /> : <NoAccessScreen />;
}

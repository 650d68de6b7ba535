import type { ReactNode } from "react";
import { currentModel } from "@/app/request";
import { AutomationsScreen } from "@/components/designer/automations/automations-screen";
import { phrasebook } from "@/components/designer/workflow/templates/phrasebook";
import { NoAccessScreen } from "@/components/shell/screens";
import { modelMetadata, type ModelPageProps } from "../model-page";

export const generateMetadata = modelMetadata;

export default async function AutomationsPage({ params }: ModelPageProps): Promise<ReactNode> {
  const model = await currentModel((await params).model);
  return model ? <AutomationsScreen modelKey={model.key} phrasebook={phrasebook()} /> : <NoAccessScreen />;
}

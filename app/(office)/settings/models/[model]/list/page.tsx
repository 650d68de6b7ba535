import type { ReactNode } from "react";
import { currentModel } from "@/app/request";
import { ListDesigner } from "@/components/designer/layout/list-designer";
import { NoAccessScreen } from "@/components/shell/screens";
import { modelMetadata, type ModelPageProps } from "../model-page";

export const generateMetadata = modelMetadata;

export default async function ListLayoutPage({ params }: ModelPageProps): Promise<ReactNode> {
  const model = await currentModel((await params).model);
  return model ? <ListDesigner modelKey={model.key} /> : <NoAccessScreen />;
}

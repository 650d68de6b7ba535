import type { ReactNode } from "react";
import { currentModel, problemsBehind } from "@/app/request";
import { NoAccessScreen } from "@/components/shell/screens";
import { FormTroubleScreen } from "@/components/shell/trouble";

/** What stands in place of a form that was refused. */
export async function formTrouble(modelKey: string, error: unknown): Promise<ReactNode> {
  const problems = await problemsBehind(error);
  const model = await currentModel(modelKey);
  return model ? <FormTroubleScreen model={model} problems={problems} /> : <NoAccessScreen />;
}

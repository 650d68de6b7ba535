"use client";

import { Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { HOLE } from "@/lib/formula/syntax";
import { problemsIn } from "../problems";
import { StepFormula } from "./step-formula";
import type { ControlsProps, StepOf, StepType } from "./step-type";

function DeleteControls({
  scope,
  value: step,
  problems,
  onChange,
}: ControlsProps<StepOf<"delete">>): ReactNode {
  const t = useTranslations("workflow.steps");
  return (
    <StepFormula
      label={t("toTrash")}
      gives="records"
      scope={scope}
      value={step.delete}
      problems={problemsIn(problems, "delete")}
      onChange={(records) => onChange({ ...step, delete: records })}
    />
  );
}

export const deleteStep: StepType<StepOf<"delete">> = {
  icon: Trash2,
  blank: { delete: HOLE },
  properties: ["delete"],
  Controls: DeleteControls,
  objectOf: (step, names) => names.records(step.delete),
};

"use client";

import { PencilLine } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { withoutUndefined } from "@/lib/schema/blueprint";
import { useDesigner } from "../../designer-context";
import { problemsIn } from "../problems";
import { ITSELF, modelOfRecords, StepFormula } from "./step-formula";
import { type ControlsProps, scopeOfEach, type StepOf, type StepType } from "./step-type";
import { ValuesEditor } from "./values-editor";

function SetControls({ scope, value: step, problems, onChange }: ControlsProps<StepOf<"set">>): ReactNode {
  const t = useTranslations("workflow.steps");
  const { catalog } = useDesigner();
  const records = step.in ?? ITSELF;
  const model = modelOfRecords(catalog, scope, records);
  const choose = (formula: string): void => {
    const chosen = modelOfRecords(catalog, scope, formula);
    const set = chosen && model && chosen !== model ? {} : step.set;
    onChange(withoutUndefined({ ...step, set, in: formula === ITSELF ? undefined : formula }));
  };
  return (
    <>
      <StepFormula
        label={t("in")}
        gives="records"
        scope={scope}
        value={records}
        problems={problemsIn(problems, "in")}
        onChange={choose}
      />
      {model && (
        <ValuesEditor
          scope={step.in ? scopeOfEach(scope, model) : scope}
          model={model}
          value={step.set}
          problems={problemsIn(problems, "set")}
          onChange={(set) => onChange({ ...step, set })}
        />
      )}
    </>
  );
}

export const setStep: StepType<StepOf<"set">> = {
  icon: PencilLine,
  blank: { set: {} },
  properties: ["set", "in"],
  Controls: SetControls,
  objectOf: (step, names) => names.fields(Object.keys(step.set), step.in),
};

"use client";

import { Code } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Select } from "../../../ui/controls";
import { Labelled } from "../../../ui/labelled";
import { useDesigner } from "../../designer-context";
import { problemsIn } from "../problems";
import type { ControlsProps, StepOf, StepType } from "./step-type";

function CallControls({ value: step, problems, onChange }: ControlsProps<StepOf<"call">>): ReactNode {
  const t = useTranslations();
  const { steps } = useDesigner().code;
  const isMissing = step.call !== "" && !steps.includes(step.call);
  const [problem] = problemsIn(problems, "call");
  const error = isMissing
    ? t("problems.step_missing", { name: step.call, nearest: "_" })
    : problem && t("extensions.chooseStep");
  return (
    <Labelled label={t("extensions.step")} help={t("extensions.stepHelp")} error={error}>
      {(control) => (
        <Select
          {...control}
          value={step.call}
          onChange={({ target }) => onChange({ ...step, call: target.value })}
        >
          {step.call === "" && <option value="">{t("conditions.choose")}</option>}
          {[...(isMissing ? [step.call] : []), ...steps].map((name) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
      )}
    </Labelled>
  );
}

export const callStep: StepType<StepOf<"call">> = {
  icon: Code,
  blank: { call: "" },
  properties: ["call"],
  Controls: CallControls,
  objectOf: (step) => step.call,
};

"use client";

import { Bell } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { HOLE } from "@/lib/formula/syntax";
import { USER_MODEL_ID } from "@/lib/models/definitions";
import { useDesigner } from "../../designer-context";
import { problemsIn } from "../problems";
import { StepFormula } from "./step-formula";
import { StepTexts } from "./step-texts";
import type { ControlsProps, StepOf, StepType } from "./step-type";

function NotifyControls(props: ControlsProps<StepOf<"notify">>): ReactNode {
  const { scope, value: step, problems, onChange } = props;
  const t = useTranslations("workflow.steps");
  const { catalog } = useDesigner();
  return (
    <>
      <StepFormula
        label={t("to")}
        help={t("notifyHelp")}
        gives="records"
        wanted={{ model: catalog.modelById(USER_MODEL_ID) }}
        scope={scope}
        value={step.notify}
        problems={problemsIn(problems, "notify")}
        onChange={(notify) => onChange({ ...step, notify })}
      />
      <StepTexts {...props} rows={{ text: 2 }} />
    </>
  );
}

export const notifyStep: StepType<StepOf<"notify">> = {
  icon: Bell,
  blank: { notify: HOLE, text: "" },
  properties: ["notify", "text"],
  Controls: NotifyControls,
  objectOf: (step, names) => names.records(step.notify),
};

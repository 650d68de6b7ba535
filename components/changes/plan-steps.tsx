"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { planChange } from "@/lib/schema/plan";
import type { Step } from "@/lib/schema/steps";
import { useDesigner } from "../designer/designer-context";
import { ConversionCard } from "./conversion-card";
import { fieldBefore, fieldIn } from "./lost-values";
import type { ChangeRequest } from "./requests";
import { useStepWords } from "./use-step-words";

export function PlanSteps({ request, steps }: { request: ChangeRequest; steps: Step[] }): ReactNode {
  const t = useTranslations("changes.plan");
  const { catalog, siteLanguage } = useDesigner();
  const [after] = useState(() =>
    "blueprint" in request ? planChange(catalog, request.blueprint, siteLanguage).after : undefined,
  );
  const word = useStepWords(after);
  const conversions = steps.filter(({ action }) => action === "convertField");
  return (
    <>
      <ul className="list-disc space-y-1 ps-4 marker:text-faint empty:hidden">
        {steps.map((step, index) => conversions.includes(step) || <li key={index}>{word(step)}</li>)}
      </ul>
      {conversions.some(({ lost }) => lost) && <p className="text-xs text-muted">{t("nearest")}</p>}
      {conversions.map((step, index) => (
        <ConversionCard
          key={index}
          title={word(step)}
          step={step}
          field={fieldBefore(catalog, steps, step)}
          becomes={after && fieldIn(after, step.model, step.field)?.type}
        />
      ))}
    </>
  );
}

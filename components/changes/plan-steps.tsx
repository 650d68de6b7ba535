"use client";

import clsx from "clsx";
import { Dot, Minus, Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Catalog } from "@/lib/models/catalog";
import { type Field, fieldByKey } from "@/lib/models/definitions";
import type { Step } from "@/lib/schema/plan/steps";
import type { WordedStep } from "@/lib/schema/plan/word-step";
import { useDesigner } from "../designer/designer-context";
import { ConversionCard } from "./conversion-card";

/** A step's field as it is now. The step names it by the keys that it will have afterwards. */
function fieldBefore({ models }: Catalog, steps: Step[], { model, field = "" }: Step): Field | undefined {
  const oldKey = (action: Step["action"], key: string | undefined): string | undefined =>
    steps.find((step) => step.action === action && step.model === model && step.field === key)?.from;
  const owner = models.find(({ key }) => key === (oldKey("renameModel", undefined) ?? model));
  return owner && fieldByKey(owner, oldKey("renameField", field) ?? field);
}

/** A removal stands out, since a long plan is skimmed for those. */
function StepLine({ step: { action, description } }: { step: WordedStep }): ReactNode {
  const isRemoval = action.startsWith("remove");
  const Icon = isRemoval ? Minus : action.startsWith("add") ? Plus : Dot;
  return (
    <li className={clsx("flex gap-2", isRemoval && "text-danger")}>
      <span className={clsx("flex h-lh shrink-0 items-center", !isRemoval && "text-muted")}>
        <Icon aria-hidden />
      </span>
      <span className="min-w-0 wrap-anywhere">{description}</span>
    </li>
  );
}

export function PlanSteps({ steps }: { steps: WordedStep[] }): ReactNode {
  const t = useTranslations("changes.plan");
  const { catalog } = useDesigner();
  const conversions = steps.filter(({ action }) => action === "convertField");
  return (
    <>
      <ul className="space-y-1 empty:hidden">
        {steps.map((step, index) => conversions.includes(step) || <StepLine key={index} step={step} />)}
      </ul>
      {conversions.map((step, index) => (
        <ConversionCard key={index} step={step} field={fieldBefore(catalog, steps, step)} />
      ))}
      {conversions.some(({ lost }) => lost) && <p className="text-xs text-muted">{t("nearest")}</p>}
    </>
  );
}

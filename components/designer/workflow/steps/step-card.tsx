"use client";

import { X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { HOLE } from "@/lib/formula/syntax";
import type { StepBlueprint } from "@/lib/models/steps";
import { withoutUndefined } from "@/lib/schema/blueprint";
import { Problems } from "../../../problems";
import { IconButton } from "../../../ui/button";
import { problemsIn, problemsOutside } from "../problems";
import { StepFormula } from "./step-formula";
import type { ControlsProps } from "./step-type";
import { nameOfStep, stepType } from "./step-types";

interface StepCardProps extends ControlsProps<StepBlueprint> {
  name: string;
  isNew: boolean;
  onRemove(): void;
}

/** What every type of step has: its name, its `if`, and a way to remove it. */
export function StepCard({ name, isNew, onRemove, ...props }: StepCardProps): ReactNode {
  const { scope, value: step, problems, onChange } = props;
  const t = useTranslations("workflow.steps");
  const card = useRef<HTMLDivElement>(null);
  const [showsIf, setShowsIf] = useState(step.if !== undefined);
  const { icon: Icon, properties, Controls } = stepType(nameOfStep(step));
  const setIf = (test?: string): void =>
    onChange(withoutUndefined({ ...step, if: test === HOLE ? undefined : test }));
  useEffect(() => {
    if (isNew) card.current?.scrollIntoView({ block: "nearest" });
  }, [isNew]);
  return (
    <div ref={card} role="group" aria-label={name} className="min-w-0 flex-1 rounded-lg border">
      <div className="flex items-center gap-2 rounded-t-lg border-b bg-panel ps-3">
        <Icon className="text-accent" />
        <h4 className="me-auto min-w-0 py-1 font-medium">{name}</h4>
        {!showsIf && (
          <button type="button" className="link h-6 shrink-0 text-xs" onClick={() => setShowsIf(true)}>
            {t("addIf")}
          </button>
        )}
        <IconButton icon={X} label={t("remove")} onClick={onRemove} />
      </div>
      <div className="space-y-3 p-3">
        <Problems problems={problemsOutside(problems, [...properties, "if"])} />
        {showsIf && (
          <StepFormula
            label={t("if")}
            gives="condition"
            scope={scope}
            value={step.if ?? ""}
            problems={problemsIn(problems, "if")}
            onChange={setIf}
            onRemove={() => {
              setShowsIf(false);
              setIf();
            }}
          />
        )}
        <Controls {...props} />
      </div>
    </div>
  );
}

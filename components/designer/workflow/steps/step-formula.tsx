"use client";

import type { ComponentProps, ReactNode } from "react";
import { HOLE } from "@/lib/formula/syntax";
import { modelsOf } from "@/lib/formula/expression";
import type { Catalog } from "@/lib/models/catalog";
import type { Model } from "@/lib/models/definitions";
import { typesIn } from "../../../conditions/values/types";
import { FormulaInput } from "../../formula/formula-input";
import type { ControlsProps, StepScope } from "./step-type";

type StepFormulaProps = ControlsProps<string> &
  Pick<
    ComponentProps<typeof FormulaInput>,
    "label" | "help" | "gives" | "result" | "wanted" | "required" | "onRemove"
  >;

/** What a step works on unless it says otherwise. */
export const ITSELF = "$record";

/** One formula of a step. Until it is chosen it is a `HOLE`, so the step cannot be saved without it. */
export function StepFormula({
  scope,
  value,
  problems: [problem],
  onChange,
  ...props
}: StepFormulaProps): ReactNode {
  return (
    <FormulaInput
      {...props}
      {...scope}
      offersUser
      offersOld
      offersRecords
      offersRandom={props.gives === "value"}
      isCompact
      suggest={() => []}
      value={value === HOLE ? "" : value}
      problem={problem}
      onChange={(formula = HOLE) => onChange(formula)}
    />
  );
}

/** The model of the records that a formula gives, also while the condition on them is unfinished. */
export function modelOfRecords(catalog: Catalog, scope: StepScope, formula: string): Model | undefined {
  const { subject, edited, variables } = scope;
  const typeOf = typesIn(catalog, { subject: subject.key, edited: edited?.key, variables });
  const type = typeOf(formula) ?? typeOf(formula.split("[", 1)[0] ?? "");
  return type && modelsOf(type)[0];
}

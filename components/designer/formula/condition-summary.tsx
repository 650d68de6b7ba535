"use client";

import type { ReactNode } from "react";
import type { Model } from "@/lib/models/definitions";
import { ConditionText } from "../../conditions/condition-text";
import { readCondition } from "../../conditions/read-condition";
import { useDesigner } from "../designer-context";
import { useVocabulary } from "./use-vocabulary";

/** A formula that is true or false, in the builder's words. */
export function ConditionSummary({
  model,
  formula,
}: {
  model: Model | undefined;
  formula: string;
}): ReactNode {
  const { timeZone } = useDesigner().catalog;
  const scope = { vocabulary: useVocabulary(), subject: model?.key ?? "", offersUser: true, offersOld: true };
  return <ConditionText condition={readCondition(formula, scope, timeZone)} />;
}

"use client";

import type { ReactNode } from "react";
import { fieldTypes } from "@/lib/fields";
import { limits } from "@/lib/limits";
import type { Model } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { narrowings } from "../../conditions/suggestions";
import type { NumberDisplay } from "../../conditions/values/number-display";
import { FormulaInput } from "../formula/formula-input";
import { CurrencyControl } from "./currency-control";

interface FormulaSettingProps {
  name: string;
  label: string;
  help: string;
  model: Model;
  field: FieldBlueprint;
  /** The models that the field points to so far. */
  targets: Model[];
  problem: WordedProblem | undefined;
  onChange(value: unknown): void;
}

/** Leaves out what is only half typed. */
function displayOf({ scale, currency, percent }: FieldBlueprint): NumberDisplay {
  const isScale =
    typeof scale === "number" && Number.isInteger(scale) && scale >= 0 && scale <= limits.decimalDigits;
  return {
    scale: isScale ? scale : undefined,
    currency: /^[A-Z]{3}$/.test(String(currency)) ? String(currency) : undefined,
    percent: percent === true,
  };
}

/** A setting that holds a formula. Each has its own subject, and gives its own kind of result. */
export function FormulaSetting({
  name,
  label,
  help,
  model,
  field,
  targets,
  problem,
  onChange,
}: FormulaSettingProps): ReactNode {
  const value = field[name];
  const input = { label, example: help, value: value as string | undefined, problem, onChange };
  if (name === "currencyFormula") return <CurrencyControl {...input} model={model} />;
  if (name === "when") {
    return (
      <FormulaInput
        {...input}
        example={undefined}
        help={help}
        subject={model}
        gives="condition"
        suggest={() => []}
      />
    );
  }
  if (!("to" in fieldTypes[field.type].settings)) {
    return <FormulaInput {...input} subject={model} gives="value" display={displayOf(field)} required />;
  }
  // There is nothing to choose among until the reference has a target.
  return (
    (targets.length > 0 || value !== undefined) && (
      <FormulaInput
        {...input}
        subject={targets[0]}
        edited={model}
        gives="condition"
        offersUser
        suggest={(scope) => (targets.length === 1 ? narrowings(scope, field.key) : [])}
      />
    )
  );
}

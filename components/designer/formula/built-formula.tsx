"use client";

import { Sigma } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { fieldTypes } from "@/lib/fields";
import { type Kind, modelsOf } from "@/lib/formula/expression";
import { HOLE } from "@/lib/formula/syntax";
import { labelOf } from "@/lib/i18n/text";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { ADD_BUTTON, ConditionBuilder } from "../../conditions/condition-builder";
import { readCondition } from "../../conditions/read-condition";
import { type Scope, setsOf } from "../../conditions/scope";
import { SuggestionList } from "../../conditions/suggestion-list";
import type { Suggestion } from "../../conditions/suggestions";
import { readValue } from "../../conditions/values/read-value";
import { typesIn } from "../../conditions/values/types";
import { startCall } from "../../conditions/values/use-operand-menu";
import { type Chain, chainOf, writeValue } from "../../conditions/values/value";
import { ValueBuilder } from "../../conditions/values/value-builder";
import { writeCondition } from "../../conditions/write-condition";
import { useViewerLocale } from "../../locale";
import { Button } from "../../ui/button";
import { useDesigner } from "../designer-context";
import { readRecords } from "./built-records";
import { useBuilt } from "./use-built";

/** The builders, over a formula's text. */

/** What a formula gives. `records` is one record or a set of them. */
export type Gives = "condition" | "value" | "records";

interface BuiltProps {
  scope: Scope;
  formula: string;
  onChange(formula: string): void;
}

export function BuiltCondition({
  scope,
  formula,
  suggestions,
  onChange,
}: BuiltProps & { suggestions: Suggestion[] }): ReactNode {
  const { timeZone } = useDesigner().catalog;
  const [value, change] = useBuilt(
    formula,
    (text) => readCondition(text, scope, timeZone),
    writeCondition,
    onChange,
  );
  return (
    <>
      <ConditionBuilder scope={scope} value={value} onChange={change} />
      <SuggestionList scope={scope} suggestions={suggestions} value={value} onChange={change} />
    </>
  );
}

/** The other kinds that a value of each kind can start with. For example, a date minus a date is an integer. */
const STARTS: Partial<Record<Kind, Kind[]>> = {
  integer: ["decimal", "date"],
  decimal: ["integer", "date"],
  datetime: ["date"],
  duration: ["integer", "decimal", "datetime", "time"],
};

const writeUnlessBlank = (value: Chain): string => (writeValue(value) === HOLE ? "" : writeValue(value));

export function BuiltValue({
  scope,
  formula,
  result,
  onChange,
}: BuiltProps & { result?: FieldBlueprint }): ReactNode {
  const t = useTranslations("conditions");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const read = (text: string): Chain => readValue(text, scope, catalog.timeZone);
  const [value, change] = useBuilt(formula, read, writeUnlessBlank, onChange);
  const wanted = result && fieldTypes[result.type].kind;
  const options = result?.options;
  const canStartWith = (start: string): boolean => {
    const type = typesIn(catalog, scope)(start);
    if (!type || !wanted || (wanted === "text" && !options)) return true;
    const targets = catalog.models.filter(({ key }) => [result.to].flat().includes(key));
    const isTarget = modelsOf(type).some((model) => targets.some((target) => catalog.isA(model, target)));
    return wanted === "reference" ? isTarget : [wanted, ...(STARTS[wanted] ?? [])].includes(type.kind);
  };
  const destination = result && {
    kind: wanted,
    options: options
      ?.filter(({ key }) => key)
      .map((option) => ({ key: option.key, label: labelOf(option, locale) })),
    targets: scope.offersRecords && wanted === "reference" ? ([result.to].flat() as string[]) : undefined,
  };
  const offersTotal = !formula && !result && setsOf(scope).length > 0;
  return (
    <div className="flex flex-wrap items-center gap-1.5">
      <ValueBuilder
        scope={scope}
        value={value}
        destination={destination}
        canStartWith={canStartWith}
        onChange={change}
      />
      {offersTotal && (
        <Button
          variant="ghost"
          icon={Sigma}
          className={ADD_BUTTON}
          onClick={() => change(chainOf(startCall("sum", scope)))}
        >
          {t("buildTotal")}
        </Button>
      )}
    </div>
  );
}

/** Whether a builder would have nothing to show but the formula's text. */
export function isOnlyText(formula: string, scope: Scope, gives: Gives): boolean {
  if (gives === "records") return formula !== "" && !readRecords(formula, scope, "UTC");
  const parts =
    gives === "condition"
      ? readCondition(formula, scope, "UTC").parts
      : readValue(formula, scope, "UTC").terms.map(({ operand }) => operand);
  return parts.length > 0 && parts.every(({ kind }) => kind === "formula");
}

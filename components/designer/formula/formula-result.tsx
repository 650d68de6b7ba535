"use client";

import Big from "big.js";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useState } from "react";
import { isNumeric } from "@/lib/fields/traits";
import { digitsOf } from "@/lib/json";
import type { Model } from "@/lib/models/definitions";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { Trial } from "@/lib/records/forms/try-formula";
import { withCurrency } from "@/lib/records/record";
import { useApi } from "../../api";
import { askAfter } from "../../ask-after";
import type { NumberDisplay } from "../../conditions/values/number-display";
import { FieldValue } from "../../fields/field-value";

interface FormulaResultProps {
  model: Model;
  formula: string;
  display?: NumberDisplay;
}

const TYPING_PAUSE_MS = 300;

/** The server knows only the formula, so a number is given its field's unsaved format here. */
function displayed(
  { value, ...trial }: Trial,
  { scale, currency, percent }: NumberDisplay = {},
): { field: FieldView; value: unknown } {
  const field = withCurrency(trial.field, trial.currency);
  const digits = typeof value === "string" ? value : digitsOf(value);
  const isStyled = scale !== undefined || currency || percent;
  if (!isStyled || digits === undefined || !isNumeric(field.valueType)) {
    return { field, value };
  }
  const settings = currency || percent ? { currency, percent } : field.settings;
  return {
    field: { ...field, valueType: "decimal", settings: { ...settings, scale } },
    value: scale === undefined ? digits : new Big(digits).toFixed(scale),
  };
}

/** The formula's result for an existing record. */
export function FormulaResult({ model, formula, display }: FormulaResultProps): ReactNode {
  const t = useTranslations("designer");
  const api = useApi();
  const [trial, setTrial] = useState<Trial>();
  useEffect(() => {
    return askAfter(TYPING_PAUSE_MS, (signal) =>
      api<Trial>("POST", `models/${model.key}/formula`, { formula }, signal).then(
        setTrial,
        () => void (signal.aborted || setTrial(undefined)),
      ),
    );
  }, [api, model.key, formula]);
  return (
    trial?.record && (
      <p role="status" className="truncate">
        {t("resultFor", { title: trial.record.title })}{" "}
        <span className="font-medium text-ink">
          <FieldValue {...displayed(trial, display)} />
        </span>
      </p>
    )
  );
}

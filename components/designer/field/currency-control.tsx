"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import { kindOf } from "@/lib/fields/traits";
import { Formulas } from "@/lib/formula/formulas";
import type { Locale } from "@/lib/i18n/locale";
import { labelOf } from "@/lib/i18n/text";
import type { Catalog } from "@/lib/models/catalog";
import type { Field, Model } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import { useViewerLocale } from "../../locale";
import { Select } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { useDesigner } from "../designer-context";
import { FormulaInput } from "../formula/formula-input";

interface CurrencyControlProps {
  model: Model;
  value: string | undefined;
  problem?: WordedProblem;
  onChange(formula: string | undefined): void;
}

/** No key has a space. */
const OTHER = " ";

/** The fields that could hold a code: the record's own, and those of the records that it points to. */
function sourcesOf(catalog: Catalog, model: Model, locale: Locale): [formula: string, label: string][] {
  const canHoldCode = (field: Field): boolean => {
    const { type, settings } = Formulas.of(catalog).asTyped(field);
    const { freeText, prose } = fieldTypes[type];
    return (
      kindOf(type) === "text" && (settings.options !== undefined || (freeText === true && prose === "short"))
    );
  };
  const own = model.fields
    .filter(canHoldCode)
    .map((field): [string, string] => [field.key, labelOf(field, locale)]);
  const references = model.fields.filter(
    (field) => field.type === "reference" && catalog.targetsOf(field).length === 1,
  );
  const reached = references.flatMap((reference) =>
    catalog
      .targetsOf(reference)
      .flatMap(({ fields }) => fields.filter(canHoldCode))
      .map((field): [string, string] => [
        `${reference.key}.${field.key}`,
        `${labelOf(reference, locale)} › ${labelOf(field, locale)}`,
      ]),
  );
  return [...own, ...reached];
}

/** Where each record's currency comes from. */
export function CurrencyControl({ model, value, problem, onChange }: CurrencyControlProps): ReactNode {
  const t = useTranslations();
  const sources = sourcesOf(useDesigner().catalog, model, useViewerLocale());
  const [isOther, setOther] = useState(
    value !== undefined && !sources.some(([formula]) => formula === value),
  );
  const [label, help] = [t("settings.currencyFormula.label"), t("settings.currencyFormula.help")];
  if (isOther) {
    const result = { key: "currency", type: "text" } as const;
    return (
      <FormulaInput {...{ label, help, value, problem, result, onChange }} subject={model} gives="value" />
    );
  }
  return (
    <Labelled label={label} help={help} error={problem?.message}>
      {(control) => (
        <Select
          {...control}
          value={value ?? ""}
          onChange={({ target }) =>
            target.value === OTHER ? setOther(true) : onChange(target.value || undefined)
          }
        >
          <option value="">{t("currencies.same")}</option>
          {sources.map(([formula, name]) => (
            <option key={formula} value={formula}>
              {name}
            </option>
          ))}
          <option value={OTHER}>{t("currencies.other")}</option>
        </Select>
      )}
    </Labelled>
  );
}

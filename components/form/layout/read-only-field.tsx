"use client";

import clsx from "clsx";
import { SquareFunction } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import { fieldUi } from "../../fields";
import { FieldValue } from "../../fields/field-value";
import { Labelled } from "../../ui/labelled";

export function ReadOnlyField({
  field,
  value,
  isPending,
}: {
  field: FieldView;
  value: unknown;
  /** It gets its value when the record is saved. */
  isPending?: boolean;
}): ReactNode {
  const t = useTranslations("form");
  const [showsFormula, setShowsFormula] = useState(false);
  const formulaButton = field.formula && (
    <button
      type="button"
      aria-expanded={showsFormula}
      onClick={() => setShowsFormula(!showsFormula)}
      className="-my-0.5 flex h-6 items-center gap-1 rounded-sm text-xs text-muted hover:text-ink"
    >
      <SquareFunction className="size-3.5" />
      {t("formula")}
    </button>
  );
  const help = (showsFormula || field.help) && (
    <>
      {showsFormula && (
        <p dir="auto" className="whitespace-pre-wrap text-ink">
          {field.formulaInLabels}
        </p>
      )}
      {field.help && <p>{field.help}</p>}
    </>
  );
  return (
    <Labelled
      label={field.label}
      help={help}
      aside={formulaButton}
      className={clsx(fieldUi[field.valueType].wide && "col-span-full")}
    >
      {(control) => (
        <output
          {...control}
          className="block min-h-8 rounded-md bg-hover px-2.5 py-1.5 leading-5 wrap-anywhere whitespace-pre-wrap tabular-nums"
        >
          {isPending ? (
            <span className="text-muted">{t("givenOnSave")}</span>
          ) : (
            <FieldValue field={field} value={value} inFull />
          )}
        </output>
      )}
    </Labelled>
  );
}

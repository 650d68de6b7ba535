"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { kindOf } from "@/lib/fields/traits";
import { roundMean } from "@/lib/i18n/numbers";
import { digitsOf } from "@/lib/json";
import type { TotalKind } from "@/lib/models/views";
import type { FieldView } from "@/lib/records/describe/field-view";
import { withCurrency } from "@/lib/records/record";
import type { Group } from "@/lib/records/summaries";
import { fieldUi } from "../../fields";
import { FieldValue } from "../../fields/field-value";
import type { ListColumn } from ".";
import { totalName } from "./totals";

export function useTotalName(): (field: FieldView, total: TotalKind) => string {
  const t = useTranslations("totals");
  return (field, total) => t(total, { scale: fieldUi[field.valueType].chronological ? "time" : "size" });
}

function TotalValue({ column: { field, total }, value }: { column: ListColumn; value: unknown }): ReactNode {
  if (total !== "avg" || value === null || kindOf(field.valueType) === "duration") {
    return <FieldValue field={field} value={value} />;
  }
  const mean = roundMean(digitsOf(value) ?? String(value), field.settings);
  return <FieldValue field={{ ...field, valueType: "decimal" }} value={mean} />;
}

interface TotalFiguresProps {
  column: ListColumn;
  group?: Group;
  /** For each figure. */
  className?: string;
}

/** A column's total in a group: one figure, or one for each currency. */
export function TotalFigures({ column, group, className }: TotalFiguresProps): ReactNode {
  const name = totalName(column) ?? "";
  const byCurrency = group?.byCurrency?.[name] ?? [];
  const figures = byCurrency.length > 0 ? byCurrency : [{ currency: null, value: group?.totals[name] }];
  return figures.map(({ currency, value }, index) => (
    <span key={index} className={className}>
      {value !== undefined && (
        <TotalValue column={{ ...column, field: withCurrency(column.field, currency) }} value={value} />
      )}
    </span>
  ));
}

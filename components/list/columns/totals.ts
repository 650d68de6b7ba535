import type { TotalKind } from "@/lib/models/views";
import type { FieldView } from "@/lib/records/describe/field-view";
import { fieldUi } from "../../fields";
import type { ListColumn } from ".";

export function totalKindsOf({ valueType }: FieldView): TotalKind[] {
  const { numeric, chronological } = fieldUi[valueType];
  return numeric ? ["sum", "avg", "min", "max"] : chronological ? ["min", "max"] : [];
}

/** As the summary API names it. A total that was chosen before its field changed type may no longer apply. */
export function totalName({ field, visible, total }: ListColumn): string | undefined {
  return visible && total && totalKindsOf(field).includes(total) ? `${total}:${field.key}` : undefined;
}

export function totalsOf(columns: ListColumn[]): string[] {
  return columns.flatMap((column) => totalName(column) ?? []);
}

/** Adds up the amounts, or if there are none, shows the latest of each date. Percentages and years have no sum. */
export function withUsualTotals(columns: ListColumn[]): ListColumn[] {
  const hasAmounts = columns.some(({ field, visible }) => visible && totalKindsOf(field).includes("sum"));
  const usual = (field: FieldView): TotalKind | undefined => {
    const kinds = totalKindsOf(field);
    if (!kinds.includes("sum")) return hasAmounts ? undefined : kinds.at(-1);
    return field.settings.percent ? "avg" : field.settings.ungrouped ? "max" : "sum";
  };
  return columns.map((column) => ({ ...column, total: column.visible ? usual(column.field) : undefined }));
}

import { canGroup, hasDate } from "@/lib/fields/traits";
import { type Chart, type ChartType } from "@/lib/models/views";
import type { FieldView } from "@/lib/records/describe/model-view";

/** What can be charted among a list's fields. */

export const DEFAULT_PERIOD = "month";

export function groupings(fields: FieldView[], type: ChartType): FieldView[] {
  return fields.filter(({ valueType }) => (type === "line" ? hasDate : canGroup)(valueType));
}

/** Choices and references make few groups, whereas a text field makes one for nearly every record. */
function likeliest(fields: FieldView[]): FieldView | undefined {
  return (
    fields.find(({ settings }) => settings.options) ??
    fields.find(({ targets }) => targets.length > 0) ??
    fields.find(({ valueType }) => hasDate(valueType)) ??
    fields[0]
  );
}

/** Keeps the requested settings that are compatible, and fills in the missing ones. */
export function settled({ type, by, period, total }: Chart, fields: FieldView[]): Chart {
  const offered = type === "number" ? [] : groupings(fields, type);
  const field = offered.find(({ key }) => key === by) ?? likeliest(offered);
  if (!field) return { type: "number", total };
  return {
    type,
    by: field.key,
    period: hasDate(field.valueType) ? (period ?? DEFAULT_PERIOD) : undefined,
    total,
  };
}

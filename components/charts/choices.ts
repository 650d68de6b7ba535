import { canGroup, hasDate } from "@/lib/fields/traits";
import { type Chart, type ChartType, DEFAULT_PERIOD } from "@/lib/models/views";
import type { FieldView } from "@/lib/records/describe/field-view";

/** What can be charted among a list's fields. */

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

function settledBy({ type, by, period }: Chart, fields: FieldView[]): Pick<Chart, "by" | "period"> {
  if (type === "number") return {};
  // A path or a system field is not among the list's own. It is a date if it has a period.
  const isElsewhere = by !== undefined && !fields.some(({ key }) => key === by);
  if (isElsewhere && (type !== "line" || period)) return { by, period };
  const offered = groupings(fields, type);
  const field = offered.find(({ key }) => key === by) ?? likeliest(offered);
  return {
    by: field?.key,
    period: field && hasDate(field.valueType) ? (period ?? DEFAULT_PERIOD) : undefined,
  };
}

/** Keeps the requested settings that are compatible, and fills in the missing ones. */
export function settled(chart: Chart, fields: FieldView[]): Chart {
  const { type, total, compare, split, splitPeriod, stacked } = chart;
  const { by, period } = settledBy(chart, fields);
  if (!by) return { type: "number", total, compare };
  return {
    type,
    by,
    period,
    total,
    compare,
    ...(split && { split, splitPeriod, stacked: stacked || undefined }),
  };
}

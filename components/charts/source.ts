import { hasDate } from "@/lib/fields/traits";
import { type Chart, DEFAULT_PERIOD, splitTotal } from "@/lib/models/views";
import type { FieldView } from "@/lib/records/describe/field-view";

/** Everything needed to ask for a chart: the records, the settings, and the field that words its figures. */
export interface ChartSource extends Chart {
  model: string;
  filter?: string | null;
  search?: string | null;
  asOf?: string;
  totalled?: FieldView;
}

export function sourceOf(
  chart: Chart,
  fields: FieldView[],
  { model, filter, search, asOf }: Pick<ChartSource, "model" | "filter" | "search" | "asOf">,
): ChartSource {
  const named = (key?: string): FieldView | undefined => fields.find((field) => field.key === key);
  const [grouped, totalled] = [named(chart.by), named(splitTotal(chart.total ?? "")?.key)];
  const period = chart.period ?? (grouped && hasDate(grouped.valueType) ? DEFAULT_PERIOD : undefined);
  return { ...chart, period, model, filter, search, asOf, totalled };
}

export function chartOf({
  type,
  by,
  period,
  split,
  splitPeriod,
  total,
  stacked,
  compare,
}: ChartSource): Chart {
  return { type, by, period, split, splitPeriod, total, stacked, compare };
}

/** The parameters of the pivot routes, apart from their limits. */
export function questionOf(source: ChartSource): Record<string, string | null | undefined> {
  const { filter, search, asOf, by, period, split, splitPeriod, total, compare } = source;
  return { filter, search, asOf, by, period, split, splitPeriod, compare, totals: total };
}

/** Averages and extremes of parts do not add up to that of the whole. */
export function isAdditive({ total }: Chart): boolean {
  return !total || splitTotal(total)?.kind === "sum";
}

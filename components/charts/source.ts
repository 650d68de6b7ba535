import { hasDate } from "@/lib/fields/traits";
import { type Chart, splitTotal } from "@/lib/models/views";
import type { FieldView } from "@/lib/records/describe/model-view";
import { DEFAULT_PERIOD } from "./choices";

/** Everything needed to draw a chart: the records, the settings, and the fields that label its groups and figures. */
export interface ChartSource extends Chart {
  model: string;
  filter?: string | null;
  search?: string | null;
  asOf?: string;
  grouped?: FieldView;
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
  return { ...chart, period, model, filter, search, asOf, grouped, totalled };
}

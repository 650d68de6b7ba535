import { useTranslations } from "next-intl";
import { splitTotal } from "@/lib/models/views";
import type { Pivot } from "@/lib/records/summaries/pivot";
import type { ChartSource } from "./source";

/** Says what a chart shows, such as "Total (sum) by Customer". */
export function useChartTitle({ total, totalled }: ChartSource, { by, split }: Pivot): string {
  const t = useTranslations("charts");
  const parts = splitTotal(total ?? "");
  const measure = parts ? t(`totals.${parts.kind}`, { field: totalled?.label ?? parts.key }) : t("count");
  if (!by) return measure;
  const { label: field, period } = by;
  const title = period ? t("overTime", { measure, field, period }) : t("grouped", { measure, field });
  return split ? t("splitTitle", { title, field: split.label }) : title;
}

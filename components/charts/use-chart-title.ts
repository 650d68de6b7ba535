import { useTranslations } from "next-intl";
import { splitTotal } from "@/lib/models/views";
import type { ChartSource } from "./source";

/** Says what a chart shows, such as "Sum of Total, by Customer". */
export function useChartTitle({ by, period, total, grouped, totalled }: ChartSource): string {
  const t = useTranslations("charts");
  const parts = splitTotal(total ?? "");
  const measure = parts ? t(`totals.${parts.kind}`, { field: totalled?.label ?? parts.key }) : t("count");
  if (!by) return measure;
  const field = grouped?.label ?? by;
  return period ? t("overTime", { measure, field, period }) : t("grouped", { measure, field });
}

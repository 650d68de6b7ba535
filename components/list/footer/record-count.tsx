import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { formatNumber } from "@/lib/i18n/numbers";
import type { Count } from "@/lib/query/count";
import { useViewerLocale } from "../../locale";

export function RecordCount({ count: { value, exact, more } }: { count: Count }): ReactNode {
  const t = useTranslations("list");
  const count = exact ? value : Number(value.toPrecision(2));
  return t(exact ? "count" : more ? "moreThan" : "estimate", {
    count,
    number: formatNumber(String(count), useViewerLocale()),
  });
}

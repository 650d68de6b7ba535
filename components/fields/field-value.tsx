import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { fieldTypes } from "@/lib/fields";
import { useViewerLocale } from "../locale";
import { fieldUi } from ".";
import type { CellProps } from "./field-ui";
import { sameJson } from "@/lib/json";

export function Empty(): ReactNode {
  const t = useTranslations("common");
  return <span role="img" aria-label={t("empty")} className="text-faint before:content-['–']" />;
}

function Formatted({ field, value }: CellProps<unknown>): ReactNode {
  const text = fieldTypes[field.valueType].format(value, field.settings, useViewerLocale());
  // Node and the browser may carry different editions of the locale data.
  return <bdi suppressHydrationWarning>{text}</bdi>;
}

export function FieldValue({ field, value, inFull }: CellProps<unknown> & { inFull?: boolean }): ReactNode {
  const { Cell = Formatted, Detail = Cell, placeholder } = fieldUi[field.valueType];
  if (value === null || value === undefined) {
    return placeholder?.(field) ?? <Empty />;
  }
  if (field.formatted && sameJson(field.formatted.value, value)) return <bdi>{field.formatted.text}</bdi>;
  return inFull ? <Detail field={field} value={value} /> : <Cell field={field} value={value} />;
}

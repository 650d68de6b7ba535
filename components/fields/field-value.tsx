import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { fieldUi } from ".";
import type { CellProps } from "./field-ui";

export function FieldValue({ field, value, inFull }: CellProps<unknown> & { inFull?: boolean }): ReactNode {
  const t = useTranslations("common");
  if (value === null || value === undefined) {
    return <span role="img" aria-label={t("empty")} className="text-faint before:content-['–']" />;
  }
  const { Cell, Detail = Cell } = fieldUi[field.valueType];
  return inFull ? <Detail field={field} value={value} /> : <Cell field={field} value={value} />;
}

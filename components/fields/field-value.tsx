import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { fieldUi } from ".";
import type { CellProps } from "./field-ui";

function Empty(): ReactNode {
  const t = useTranslations("common");
  return <span role="img" aria-label={t("empty")} className="text-faint before:content-['–']" />;
}

export function FieldValue({ field, value, inFull }: CellProps<unknown> & { inFull?: boolean }): ReactNode {
  const { Cell, Detail = Cell, placeholder } = fieldUi[field.valueType];
  if (value === null || value === undefined) {
    return placeholder?.(field) ?? <Empty />;
  }
  return inFull ? <Detail field={field} value={value} /> : <Cell field={field} value={value} />;
}

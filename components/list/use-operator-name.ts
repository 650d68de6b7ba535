import { useTranslations } from "next-intl";
import type { FieldView } from "@/lib/records/model-view";
import { fieldUi } from "../fields";
import type { FilterOperator } from "../fields/field-ui";

export function useOperatorName(): (field: FieldView, operator: FilterOperator) => string {
  const t = useTranslations("operators");
  return (field, operator) =>
    t(operator, { scale: fieldUi[field.valueType].chronological ? "time" : "size" });
}

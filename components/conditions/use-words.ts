import { useTranslations } from "next-intl";
import { fieldTypes } from "@/lib/fields";
import { joinSteps } from "@/lib/i18n/text";
import type { FieldView } from "@/lib/records/describe/field-view";
import { fieldUi } from "../fields";
import { useViewerLocale } from "../locale";
import { endOf, type Operator, type Path } from "./condition";

const WORDED = [
  "_id",
  "_model",
  "_draft",
  "_created_at",
  "_created_by",
  "_updated_at",
  "_updated_by",
  "$record",
  "$old",
  "$user",
  "$value",
  "$created",
  "today()",
  "now()",
  "uuid()",
  "cuid()",
] as const;

export interface Words {
  /** A label as it is written inside a sentence. */
  noun(label: string): string;
  step(field: FieldView): string;
  path(steps: FieldView[]): string;
  operator(subject: Path, operator: Operator): string;
  /** A value as plain words, for where a cell's links and icons would not do. */
  value(field: FieldView, value: unknown): string;
}

/** How the parts of a condition are called on the screen. */
export function useWords(): Words {
  const t = useTranslations();
  const locale = useViewerLocale();
  // Only the English messages put labels inside their sentences. "VAT rate" keeps its capitals.
  const noun = (label: string): string =>
    locale.language === "en" ? label.replace(/^\p{Lu}(?=\P{Lu}*$)/u, (first) => first.toLowerCase()) : label;
  const step = ({ key, label }: FieldView): string => {
    const name = WORDED.find((worded) => worded === key);
    return name ? t(`conditions.names.${name}`, { model: noun(label) }) : label;
  };
  return {
    noun,
    step,
    path: (steps) => joinSteps(steps.map(step)),
    operator: (subject, operator) =>
      t(`operators.${operator}`, {
        scale: fieldUi[endOf(subject).valueType].chronological ? "time" : "size",
      }),
    value: ({ valueType, settings }, value) =>
      typeof value === "boolean"
        ? t(value ? "common.yes" : "common.no")
        : fieldTypes[valueType].format(value, settings, locale),
  };
}

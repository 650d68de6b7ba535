import { useTranslations } from "next-intl";
import { Fragment, type ReactNode } from "react";
import { fieldTypes } from "@/lib/fields";
import type { FieldView } from "@/lib/records/model-view";
import { useViewerLocale } from "../locale";
import { alternativesOf, type Chip, needsValue, operandField, type Term } from "./chips";
import type { DatePreset } from "./date-presets";
import { useOperatorName } from "./use-operator-name";

/** A value as plain words, for where a cell's links and icons would not do. */
export function useValueText(): (field: FieldView, value: unknown) => string {
  const t = useTranslations("common");
  const locale = useViewerLocale();
  return ({ valueType, settings }, value) =>
    typeof value === "boolean"
      ? t(value ? "yes" : "no")
      : fieldTypes[valueType].format(value, settings, locale);
}

function TermText({ fields, term: { formula, condition } }: { fields: FieldView[]; term: Term }): ReactNode {
  const t = useTranslations("filters");
  const nameOf = useOperatorName();
  const textOf = useValueText();
  const field = fields.find(({ key }) => key === condition?.field);
  if (!field || !condition) {
    return (
      <code dir="ltr" className="text-xs">
        {formula}
      </code>
    );
  }
  const { operator, value } = condition;
  const label = <bdi className="font-medium">{field.label}</bdi>;
  if (operator === "within") {
    return (
      <>
        {label} <span aria-hidden className="text-muted before:content-['·']" />{" "}
        <span className="font-medium">{t(`presets.${value as DatePreset}`)}</span>
      </>
    );
  }
  return (
    <>
      {label} <span className="text-muted">{nameOf(field, operator)}</span>{" "}
      {needsValue(operator) && (
        <bdi suppressHydrationWarning className="font-medium">
          {textOf(operandField(field, operator), value)}
        </bdi>
      )}
    </>
  );
}

export function ChipText({ fields, chip }: { fields: FieldView[]; chip: Chip }): ReactNode {
  const t = useTranslations("filters");
  return alternativesOf(chip).map((terms, alternative) =>
    terms.map((term, index) => (
      <Fragment key={`${alternative} ${index}`}>
        {index > 0 && <span className="text-muted"> {t("and")} </span>}
        {index === 0 && alternative > 0 && (
          <span className="mx-1 font-semibold text-accent"> {t("or")} </span>
        )}
        <TermText fields={fields} term={term} />
      </Fragment>
    )),
  );
}

import clsx from "clsx";
import { useTranslations } from "next-intl";
import { Fragment, type ReactNode } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import { useDefaultValue } from "../designer/field/use-default-value";
import { type Comparison, type Condition, needsValue, valueField } from "./condition";
import type { DatePreset } from "./date-presets";
import { useWords } from "./use-words";

/** A formula holds only a record's id, so its title may have to be fetched. */
function ValueText({ field, value }: { field: FieldView; value: unknown }): ReactNode {
  const t = useTranslations("conditions");
  const targets = field.valueType === "reference" ? field.targets.map(({ key }) => key) : [];
  return useWords().value(field, useDefaultValue(value, targets)) || t("unavailable");
}

function ComparisonText({ subject, operator, against, value, where }: Comparison): ReactNode {
  const t = useTranslations();
  const words = useWords();
  if (!subject) return null;
  const label = <bdi className="font-medium">{words.path(subject)}</bdi>;
  if (operator === "within") {
    return (
      <>
        {label} <span aria-hidden className="text-muted before:content-['·']" />{" "}
        <span className="font-medium">{t(`conditions.presets.${value as DatePreset}`)}</span>
      </>
    );
  }
  return (
    <>
      {label} <span className="text-muted">{words.operator(subject, operator)}</span>
      {needsValue(operator) && " "}
      {needsValue(operator) && (
        <bdi suppressHydrationWarning className="font-medium">
          {against ? (
            words.path(against)
          ) : (
            <ValueText field={valueField(subject, operator, value)} value={value} />
          )}
        </bdi>
      )}
      {where && where.parts.length > 0 && (
        <>
          {" "}
          <span className="text-muted">{t("conditions.where")}</span>{" "}
          <ConditionText condition={where} isInner />
        </>
      )}
    </>
  );
}

/** A condition as one line of words. */
export function ConditionText({
  condition,
  isInner,
}: {
  condition: Condition;
  isInner?: boolean;
}): ReactNode {
  const t = useTranslations("conditions");
  if (condition.kind === "comparison") return <ComparisonText {...condition} />;
  if (condition.kind === "formula") {
    return (
      <code dir="ltr" className="text-xs">
        {condition.text}
      </code>
    );
  }
  const { parts, joiner } = condition;
  return (
    <span className={clsx(isInner && parts.length > 1 && "before:content-['('] after:content-[')']")}>
      {parts.map((part, index) => (
        <Fragment key={index}>
          {index > 0 && (
            <span className={joiner === "or" ? "mx-1 font-semibold text-accent" : "text-muted"}>
              {" "}
              {t(joiner)}{" "}
            </span>
          )}
          <ConditionText condition={part} isInner />
        </Fragment>
      ))}
    </span>
  );
}

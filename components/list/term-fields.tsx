"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, Suspense } from "react";
import type { FieldView } from "@/lib/records/model-view";
import { fieldUi } from "../fields";
import { toDraft } from "../fields/drafts";
import type { FilterOperator } from "../fields/field-ui";
import { useModelPicker } from "../fields/use-model-picker";
import { useViewerLocale } from "../locale";
import { Select, Textarea } from "../ui/controls";
import { type ControlProps, Labelled } from "../ui/labelled";
import { needsValue, operandField } from "./chips";
import { datePresets } from "./date-presets";
import { CommonValues, CountedOptions } from "./facets";
import { blankDraft, operatorsFor, type TermDraft, withOperator } from "./term-draft";
import { useOperatorName } from "./use-operator-name";
import type { ListScope } from "./use-summary";

interface TermProps<Draft = TermDraft> {
  draft: Draft;
  error?: string;
  /** The records to count values among. Without it nothing is counted. */
  scope?: ListScope;
  onChange(draft: TermDraft): void;
}

function ValueInput({
  draft,
  scope,
  onChange,
  control,
}: TermProps<Required<TermDraft>> & { control: ControlProps }): ReactNode {
  const t = useTranslations("filters");
  const picker = useModelPicker(draft.field.targets.map(({ key }) => key));
  const operand = operandField(draft.field, draft.operator);
  const input = { field: operand, control, onChange: (value: unknown) => onChange({ ...draft, value }) };
  if (draft.operator === "within") {
    return (
      <Select
        {...control}
        value={String(draft.value)}
        onChange={({ target }) => input.onChange(target.value)}
      >
        {datePresets.map((preset) => (
          <option key={preset} value={preset}>
            {t(`presets.${preset}`)}
          </option>
        ))}
      </Select>
    );
  }
  if (scope && operand.valueType === "multiChoice") {
    return <CountedOptions {...input} value={draft.value as string[] | null} scope={scope} />;
  }
  const { Input } = fieldUi[operand.valueType];
  return (
    <Suspense fallback={<div className="control" />}>
      <Input {...input} value={draft.value} picker={picker} />
    </Suspense>
  );
}

function ConditionFields(props: TermProps<Required<TermDraft>>): ReactNode {
  const { draft, error, scope, onChange } = props;
  const { field, operator } = draft;
  const t = useTranslations("filters");
  const locale = useViewerLocale();
  const nameOf = useOperatorName();
  const operand = operandField(field, operator);
  const isFaceted = fieldUi[field.valueType].faceted || operand.valueType === "choice";
  const pick = (value: unknown): void =>
    onChange(
      value === null
        ? withOperator(draft, "empty", locale)
        : { ...draft, value: toDraft(operand, value, locale) },
    );
  return (
    <>
      <Labelled label={t("condition")} hidesLabel>
        {(control) => (
          <Select
            {...control}
            value={operator}
            onChange={({ target }) => onChange(withOperator(draft, target.value as FilterOperator, locale))}
          >
            {operatorsFor(field, operator).map((name) => (
              <option key={name} value={name}>
                {nameOf(field, name)}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
      {needsValue(operator) && (
        <Labelled label={t("value")} error={error} hidesLabel>
          {(control) => <ValueInput {...props} control={control} />}
        </Labelled>
      )}
      {needsValue(operator) && scope && isFaceted && (
        <CommonValues field={operand} scope={scope} onPick={pick} />
      )}
    </>
  );
}

/** The controls of one term: its field, and then what that field's type can be asked. */
export function TermFields({
  fields,
  aside,
  ...props
}: TermProps & { fields: FieldView[]; aside?: ReactNode }): ReactNode {
  const { draft, error, onChange } = props;
  const { field } = draft;
  const t = useTranslations("filters");
  const locale = useViewerLocale();
  const choose = (key: string): void =>
    onChange(
      blankDraft(
        fields.find((other) => other.key === key),
        locale,
      ),
    );
  return (
    <>
      <div className="flex gap-1">
        <Labelled label={t("field")} hidesLabel className="flex-1">
          {(control) => (
            <Select {...control} value={field?.key ?? ""} onChange={({ target }) => choose(target.value)}>
              {fields.map(({ key, label }) => (
                <option key={key} value={key}>
                  {label}
                </option>
              ))}
              <option value="">{t("byFormula")}</option>
            </Select>
          )}
        </Labelled>
        {aside}
      </div>
      {field ? (
        <ConditionFields key={field.key} {...props} draft={{ ...draft, field }} />
      ) : (
        <Labelled
          label={t("formula")}
          hidesLabel
          error={error}
          help={t("formulaHelp", { keys: fields.map(({ key }) => key).join(", ") })}
        >
          {(control) => (
            <Textarea
              {...control}
              dir="ltr"
              spellCheck={false}
              className="min-h-16 font-mono text-xs"
              value={String(draft.value)}
              onChange={({ target }) => onChange({ ...draft, value: target.value })}
            />
          )}
        </Labelled>
      )}
    </>
  );
}

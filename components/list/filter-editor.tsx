"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { FieldView, ModelView } from "@/lib/records/model-view";
import { useApi } from "../api";
import { fieldUi } from "../fields";
import { readDraft, toDraft } from "../fields/drafts";
import type { FilterOperator } from "../fields/field-ui";
import { useModelPicker } from "../fields/use-model-picker";
import { useViewerLocale } from "../locale";
import { useWording } from "../problems";
import { Button } from "../ui/button";
import { Select, Textarea } from "../ui/controls";
import { Form } from "../ui/form";
import { Labelled } from "../ui/labelled";
import { useAction } from "../use-action";
import { type Chip, type Condition, needsValue, operandField, writeCondition } from "./chips";
import { useOperatorName } from "./use-operator-name";

interface FilterEditorProps {
  model: ModelView;
  chip?: Chip;
  /** The field to start on, for a new chip. */
  fieldKey?: string;
  onApply(chip: Chip): void;
}

function ApplyButton({ busy }: { busy?: boolean }): ReactNode {
  return (
    <Button type="submit" variant="primary" busy={busy} className="w-full">
      {useTranslations("filters")("apply")}
    </Button>
  );
}

function ConditionForm({
  field,
  initial,
  onApply,
}: {
  field: FieldView;
  initial?: Condition;
  onApply(chip: Chip): void;
}): ReactNode {
  const t = useTranslations("filters");
  const locale = useViewerLocale();
  const word = useWording();
  const nameOf = useOperatorName();
  const picker = useModelPicker(field.targets.map(({ key }) => key));
  const operators = [
    ...new Set<FilterOperator>([
      ...fieldUi[field.valueType].filters,
      "empty",
      "filled",
      initial?.operator ?? "empty",
    ]),
  ];
  const [operator, setOperator] = useState(initial?.operator ?? operators[0] ?? "empty");
  const operand = operandField(field, operator);
  // By type, because "is any of" and "is empty" do not take the same kind of value.
  const [drafts, setDrafts] = useState({ [operand.valueType]: toDraft(operand, initial?.value, locale) });
  const [error, setError] = useState<string>();
  const draft = drafts[operand.valueType] ?? toDraft(operand, null, locale);
  const { Input } = fieldUi[operand.valueType];

  const apply = (): void => {
    const { value, problem } = needsValue(operator)
      ? readDraft(operand, draft, locale)
      : { value: undefined, problem: undefined };
    if (problem || value === null) return setError(problem ? word(problem) : t("valueMissing"));
    onApply({
      formula: writeCondition(field, operator, value),
      condition: { field: field.key, operator, value },
    });
  };
  return (
    <Form onSubmit={apply} className="space-y-3">
      <Labelled label={t("condition")}>
        {(control) => (
          <Select
            {...control}
            value={operator}
            onChange={({ target }) => setOperator(target.value as FilterOperator)}
          >
            {operators.map((name) => (
              <option key={name} value={name}>
                {nameOf(field, name)}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
      {needsValue(operator) && (
        <Labelled label={t("value")} error={error}>
          {(control) => (
            <Input
              field={operand}
              control={control}
              picker={picker}
              value={draft}
              onChange={(typed) => setDrafts({ [operand.valueType]: typed })}
            />
          )}
        </Labelled>
      )}
      <ApplyButton />
    </Form>
  );
}

function FormulaForm({ model, chip, onApply }: FilterEditorProps): ReactNode {
  const t = useTranslations("filters");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const [formula, setFormula] = useState(chip?.formula ?? "");
  const apply = async (): Promise<void> => {
    await api(
      "GET",
      `models/${model.key}/records?${new URLSearchParams({ filter: formula, fields: "", limit: "1" })}`,
    );
    onApply({ formula });
  };
  return (
    <Form onSubmit={() => run(apply)} className="space-y-3">
      <Labelled
        label={t("formula")}
        error={problems[0]?.message}
        help={t("formulaHelp", { keys: model.fields.map(({ key }) => key).join(", ") })}
      >
        {(control) => (
          <Textarea
            {...control}
            dir="ltr"
            spellCheck={false}
            className="min-h-16 font-mono text-xs"
            value={formula}
            onChange={({ target }) => setFormula(target.value)}
          />
        )}
      </Labelled>
      <ApplyButton busy={busy} />
    </Form>
  );
}

export function FilterEditor(props: FilterEditorProps): ReactNode {
  const { model, chip, fieldKey = model.fields[0]?.key ?? "", onApply } = props;
  const t = useTranslations("filters");
  const [key, setKey] = useState(chip ? (chip.condition?.field ?? "") : fieldKey);
  const field = model.fields.find((candidate) => candidate.key === key);
  return (
    <div className="space-y-3">
      <Labelled label={t("field")}>
        {(control) => (
          <Select {...control} value={key} onChange={({ target }) => setKey(target.value)}>
            {model.fields.map((option) => (
              <option key={option.key} value={option.key}>
                {option.label}
              </option>
            ))}
            <option value="">{t("byFormula")}</option>
          </Select>
        )}
      </Labelled>
      {field ? (
        <ConditionForm
          key={key}
          field={field}
          initial={chip?.condition?.field === key ? chip.condition : undefined}
          onApply={onApply}
        />
      ) : (
        <FormulaForm {...props} />
      )}
    </div>
  );
}

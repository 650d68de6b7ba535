"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import { asIn, type Field, fieldByKey, isStored, type Model, type Rule } from "@/lib/models/definitions";
import { measureOf } from "@/lib/schema/kinds/rules";
import { useViewerLocale } from "../../locale";
import { CheckboxRow, Select } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { Notice } from "../../ui/notice";
import { FormulaInput } from "../formula/formula-input";
import { KeyList } from "../naming/key-list";
import type { RuleDraft } from "./use-rule-draft";

interface Props {
  model: Model;
  editor: RuleDraft;
}

const canBeCompared = (field: Field): boolean => isStored(field) && !field.accountColumn;

function useOptions(model: Model, fields: Field[]): [key: string, label: string][] {
  const locale = useViewerLocale();
  return fields.map((field) => [field.key, labelOf(asIn(model, field), locale)]);
}

function FieldsControl({
  model,
  editor: { draft, check, set },
  offered,
}: Props & { offered: Field[] }): ReactNode {
  const t = useTranslations("designer");
  const options = useOptions(model, offered);
  const property = draft.type === "noOverlap" ? "per" : "fields";
  const problem = check.problemAt(property);
  const isMissing = problem?.code === "rule_fields" && !draft[property];
  return (
    <Labelled
      label={t(`rules.types.${draft.type}.fields`)}
      help={t(`rules.types.${draft.type}.fieldsHelp`)}
      error={isMissing ? t("rules.fieldMissing") : problem?.message}
      required={draft.type === "unique"}
    >
      {(control) => (
        <KeyList
          control={control}
          options={options}
          value={draft[property] ?? []}
          addLabel={t("addAnother")}
          onChange={(keys) => set({ [property]: keys.length > 0 ? keys : undefined })}
        />
      )}
    </Labelled>
  );
}

function EndControl({
  model,
  editor: { draft, check },
  end,
  offered,
  onPick,
}: Props & { end: "start" | "end"; offered: Field[]; onPick(key: string | undefined): void }): ReactNode {
  const t = useTranslations();
  const options = useOptions(model, offered);
  const problem = check.problemAt(end);
  return (
    <Labelled
      label={t(`designer.rules.${end}.label`)}
      help={!(end === "start" && draft.inclusiveEnd) && t(`designer.rules.${end}.help`)}
      error={problem?.code === "setting_missing" ? t("designer.rules.fieldMissing") : problem?.message}
      required
    >
      {(control) => (
        <Select
          {...control}
          value={draft[end] ?? ""}
          onChange={({ target }) => onPick(target.value || undefined)}
        >
          <option value="">{t("inputs.pick")}</option>
          {options.map(([key, label]) => (
            <option key={key} value={key}>
              {label}
            </option>
          ))}
        </Select>
      )}
    </Labelled>
  );
}

function WhereControl({ model, editor: { draft, check, set } }: Props): ReactNode {
  const t = useTranslations("designer.rules.where");
  return (
    <FormulaInput
      label={t("label")}
      help={t("help")}
      subject={model}
      gives="condition"
      suggest={() => []}
      value={draft.where}
      problem={check.problemAt("where")}
      onChange={(where) => set({ where })}
    />
  );
}

function UniqueControls(props: Props): ReactNode {
  return (
    <>
      <FieldsControl {...props} offered={props.model.fields.filter(canBeCompared)} />
      <WhereControl {...props} />
    </>
  );
}

function NoOverlapControls(props: Props): ReactNode {
  const t = useTranslations("designer.rules");
  const { model, editor } = props;
  const { draft, set } = editor;
  const measured = model.fields.filter(measureOf);
  const endsFor = (key: string | undefined): Field[] => {
    const start = fieldByKey(model, key ?? "");
    return measured.filter((field) => !start || (field !== start && measureOf(field) === measureOf(start)));
  };
  const isDate = (key: string | undefined): boolean =>
    measured.some((field) => field.key === key && measureOf(field) === "date");
  const pickStart = (start: string | undefined): void =>
    set({
      start,
      end: endsFor(start).find(({ key }) => key === draft.end)?.key,
      inclusiveEnd: (isDate(start) && (!isDate(draft.start) || draft.inclusiveEnd)) || undefined,
    });
  const others = model.fields.filter(({ key }) => key !== draft.start && key !== draft.end);
  return (
    <>
      {measured.every(({ key }) => endsFor(key).length === 0) && <Notice tone="info">{t("noPeriod")}</Notice>}
      <div className="grid items-start gap-4 @md:grid-cols-2">
        <EndControl {...props} end="start" offered={measured} onPick={pickStart} />
        <EndControl {...props} end="end" offered={endsFor(draft.start)} onPick={(end) => set({ end })} />
      </div>
      {isDate(draft.start) && (
        <CheckboxRow
          hint={t("inclusiveEnd.help")}
          checked={draft.inclusiveEnd === true}
          onChange={({ target }) => set({ inclusiveEnd: target.checked || undefined })}
        >
          {t("inclusiveEnd.label")}
        </CheckboxRow>
      )}
      <FieldsControl {...props} offered={others.filter(canBeCompared)} />
      <WhereControl {...props} />
    </>
  );
}

function CheckControls(props: Props): ReactNode {
  const t = useTranslations("designer.rules.formula");
  const { draft, check, set } = props.editor;
  const problem = check.problemAt("formula");
  return (
    <>
      <FormulaInput
        label={t("label")}
        example={t("help")}
        subject={props.model}
        gives="condition"
        required
        offersOld
        value={draft.formula}
        problem={problem?.code === "setting_missing" ? { ...problem, message: t("missing") } : problem}
        onChange={(formula) => set({ formula })}
      />
      <FieldsControl {...props} offered={props.model.fields} />
    </>
  );
}

export const ruleControls: Record<Rule["type"], (props: Props) => ReactNode> = {
  unique: UniqueControls,
  noOverlap: NoOverlapControls,
  check: CheckControls,
};

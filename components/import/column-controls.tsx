"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { type FieldTypeName, fieldTypes } from "@/lib/fields";
import { isComputed, isNumeric, kindOf } from "@/lib/fields/traits";
import { limits } from "@/lib/limits";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { ColumnPreview } from "@/lib/transfer/import/preview";
import { Input, Select } from "../ui/controls";
import { amendColumn, type Choosing, type ExistingModel, type NewModel, reassignColumn } from "./choices";

/** No field or type has this key. */
const LEFT_OUT = "-";

const canImport = (type: FieldTypeName): boolean => !isComputed(type) && kindOf(type) !== "file";

const canIdentify = (type: FieldTypeName): boolean =>
  fieldTypes[type].prose === "short" || isNumeric(type) || kindOf(type) === "date";

type ControlsProps<Into> = Choosing & { into: Into; column: ColumnPreview };

/** The fields that all of a reference's targets have, and that could tell their records apart. */
function findingFields({ targets }: FieldView, known: ModelView[], by?: string): FieldView[] {
  const [first = [], ...others] = targets.map(
    ({ key }) => known.find((model) => model.key === key)?.fields ?? [],
  );
  return first.filter(
    ({ id, key, type }) =>
      (canIdentify(type) || key === by) && others.every((fields) => fields.some((own) => own.id === id)),
  );
}

export function FieldChoice({
  into: { model, targets },
  column,
  choices,
  onChange,
}: ControlsProps<ExistingModel>): ReactNode {
  const t = useTranslations("importing");
  const { name, field } = column;
  const choice = choices.columns[name] ?? {};
  const key = choice.field ?? column.key;
  const value = choice.skip || (!key && column.skipped) ? LEFT_OUT : (key ?? "");
  const fields = [...model.fields, ...model.subtypeFields].filter(({ type }) => canImport(type));
  const labels = new Map([...fields, ...(field ? [field] : [])].map((own) => [own.key, own.label]));
  labels.set("_id", t("system._id"));
  if (column.heading === "_ref") labels.set("_ref", t("system._ref"));
  if (model.family.length > 1 || key === "_model") labels.set("_model", t("system._model"));
  if (model.family.some(({ drafts }) => drafts) || key === "_draft") labels.set("_draft", t("system._draft"));
  return (
    <>
      <Select
        aria-label={t("fieldOf", { column: name })}
        aria-invalid={column.problem && !column.problem.choices}
        value={value}
        onChange={({ target }) =>
          onChange(
            reassignColumn(
              choices,
              column,
              target.value === LEFT_OUT ? { skip: true } : { field: target.value },
            ),
          )
        }
      >
        {value === "" && <option value="">{t("chooseField")}</option>}
        <option value={LEFT_OUT}>{t("leaveOut")}</option>
        {[...labels].map(([option, label]) => (
          <option key={option} value={option}>
            {label}
          </option>
        ))}
      </Select>
      {field && field.targets.length > 0 && !column.skipped && (
        <Select
          aria-label={t("byOf", { column: name })}
          value={choice.by ?? column.by ?? "_title"}
          onChange={({ target }) =>
            onChange(amendColumn(choices, name, { field: field.key, by: target.value }))
          }
        >
          <option value="_title">{t("byTitle")}</option>
          <option value="_id">{t("byId")}</option>
          {findingFields(field, targets, column.by).map((own) => (
            <option key={own.key} value={own.key}>
              {t("by", { field: own.label })}
            </option>
          ))}
        </Select>
      )}
    </>
  );
}

export function NewFieldChoice({
  into: { types },
  column,
  choices,
  onChange,
}: ControlsProps<NewModel>): ReactNode {
  const t = useTranslations("importing");
  const typeName = useTranslations("types");
  const { name, heading, field } = column;
  const { label = heading, type = field?.type, skip } = choices.columns[name] ?? {};
  if (heading === "_ref") return <p className="px-1 text-xs text-muted">{t("leaveOut")}</p>;
  const retype = (picked: string): void =>
    onChange(
      reassignColumn(
        choices,
        column,
        picked === LEFT_OUT ? { skip: true } : { type: picked as FieldTypeName },
      ),
    );
  return (
    <>
      <Input
        aria-label={t("labelOf", { column: name })}
        disabled={skip}
        maxLength={limits.labelLength}
        placeholder={field?.label}
        value={label}
        onChange={({ target }) => onChange(amendColumn(choices, name, { label: target.value }))}
      />
      <Select
        aria-label={t("typeOf", { column: name })}
        value={skip || !type ? LEFT_OUT : type}
        onChange={({ target }) => retype(target.value)}
      >
        <option value={LEFT_OUT}>{t("leaveOut")}</option>
        {types.map((option) => (
          <option key={option} value={option}>
            {typeName(`${option}.name`)}
          </option>
        ))}
      </Select>
    </>
  );
}

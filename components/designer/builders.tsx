"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { operator } from "@/lib/access/actor";
import { rightsOf } from "@/lib/access/rights";
import { Formulas } from "@/lib/formula/formulas";
import { labelOf, pluralOf } from "@/lib/i18n/text";
import { type Model, USER_MODEL_ID } from "@/lib/models/definitions";
import { viewModel } from "@/lib/records/model-view";
import { writeFilter } from "../list/chips";
import { FilterEditor } from "../list/filter-editor";
import { useViewerLocale } from "../locale";
import { Button } from "../ui/button";
import { Select } from "../ui/controls";
import { Labelled } from "../ui/labelled";
import { Popover } from "../ui/popover";
import { useDesigner } from "./designer-context";
import { type UserCondition, userConditions } from "./user-conditions";

/** Write formulas for those who write none. Each gives the text, which can then be read and changed. */

interface BuilderProps {
  model: Model;
  onBuilt(formula: string): void;
}

function Builder({
  label,
  onBuilt,
  children,
}: {
  label: string;
  onBuilt(formula: string): void;
  children(done: (formula: string) => void): ReactNode;
}): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const done = (formula: string): void => {
    setOpen(false);
    onBuilt(formula);
  };
  const trigger = (
    <button type="button" className="link h-6 text-xs">
      {label}
    </button>
  );
  return (
    <Popover label={label} align="end" open={isOpen} onOpenChange={setOpen} trigger={trigger}>
      {isOpen && children(done)}
    </Popover>
  );
}

function Pick({
  label,
  value,
  options,
  onPick,
}: {
  label: string;
  value: string | undefined;
  options: [string, string][];
  onPick(value: string): void;
}): ReactNode {
  return (
    <Labelled label={label}>
      {(control) => (
        <Select {...control} value={value} onChange={({ target }) => onPick(target.value)}>
          {options.map(([key, name]) => (
            <option key={key} value={key}>
              {name}
            </option>
          ))}
        </Select>
      )}
    </Labelled>
  );
}

export function FilterBuilder({ model, label, onBuilt }: BuilderProps & { label?: string }): ReactNode {
  const t = useTranslations("designer.builders");
  const { catalog } = useDesigner();
  const locale = useViewerLocale();
  return (
    <Builder label={label ?? t("condition")} onBuilt={onBuilt}>
      {(done) => (
        <FilterEditor
          model={viewModel(rightsOf({ catalog, actor: operator }), model, locale)}
          onApply={({ formula }) => done(formula)}
        />
      )}
    </Builder>
  );
}

const AMOUNTS = ["integer", "decimal", "duration"];
const SORTABLE = [...AMOUNTS, "date", "time", "datetime", "text"];
const TOTALS = {
  count: [],
  sum: AMOUNTS,
  avg: AMOUNTS,
  min: SORTABLE,
  max: SORTABLE,
  join: [...SORTABLE, "reference"],
};

function TotalForm({ model, onBuilt }: BuilderProps): ReactNode {
  const t = useTranslations("designer.builders");
  const { catalog } = useDesigner();
  const locale = useViewerLocale();
  const relations = catalog
    .relationsOf(model)
    .filter(({ isReverse, field }) => !isReverse || (field.settings.reverse && !field.unique));
  const [relation, setRelation] = useState(relations[0]);
  const [total, setTotal] = useState<keyof typeof TOTALS>("count");
  const [fieldKey, setFieldKey] = useState<string>();
  const [conditions, setConditions] = useState<{ formula: string }[]>([]);
  if (!relation) return <p className="text-muted">{t("noRelations")}</p>;

  const { target } = relation;
  const kinds: string[] = TOTALS[total];
  const fields = target.fields.filter((field) =>
    kinds.includes(Formulas.of(catalog).value(target, field).type.kind),
  );
  const field = fields.find(({ key }) => key === fieldKey) ?? fields[0];
  const set = conditions.length > 0 ? `${relation.key}[${writeFilter(conditions)}]` : relation.key;
  const formula = `${total}(${[set, ...(field ? [field.key] : []), ...(total === "join" ? ['", "'] : [])].join(", ")})`;
  const nameOf = ({ isReverse, target: other, field: by }: typeof relation): string =>
    isReverse ? `${pluralOf(other, locale)} · ${labelOf(by, locale)}` : labelOf(by, locale);
  return (
    <div className="space-y-3">
      <Pick
        label={t("over")}
        value={relation.key}
        options={relations.map((other) => [other.key, nameOf(other)])}
        onPick={(key) => {
          setRelation(relations.find((other) => other.key === key));
          setConditions([]);
        }}
      />
      <Pick
        label={t("work")}
        value={total}
        options={(Object.keys(TOTALS) as (typeof total)[]).map((name) => [name, t(`totals.${name}`)])}
        onPick={(name) => setTotal(name as typeof total)}
      />
      {total !== "count" && (
        <Pick
          label={t("of")}
          value={field?.key}
          options={fields.map((other) => [other.key, labelOf(other, locale)])}
          onPick={setFieldKey}
        />
      )}
      <FilterBuilder
        model={target}
        label={t("onlyWhere")}
        onBuilt={(condition) => setConditions([...conditions, { formula: condition }])}
      />
      <code dir="ltr" className="block text-xs wrap-anywhere text-muted">
        {formula}
      </code>
      <Button
        variant="primary"
        className="w-full"
        disabled={total !== "count" && !field}
        onClick={() => onBuilt(formula)}
      >
        {t("insert")}
      </Button>
    </div>
  );
}

export function TotalBuilder({ model, onBuilt }: BuilderProps): ReactNode {
  const t = useTranslations("designer.builders");
  return (
    <Builder label={t("total")} onBuilt={onBuilt}>
      {(done) => <TotalForm model={model} onBuilt={done} />}
    </Builder>
  );
}

function LinkSelect({
  label,
  onPick,
  children,
}: {
  label: string;
  onPick(value: string): void;
  children: ReactNode;
}): ReactNode {
  return (
    <select
      aria-label={label}
      value=""
      className="link block field-sizing-content h-6 cursor-pointer appearance-none bg-page text-xs"
      onChange={({ target }) => onPick(target.value)}
    >
      <option value="">{label}</option>
      {children}
    </select>
  );
}

export function UserMatcher({ model, onBuilt }: BuilderProps): ReactNode {
  const t = useTranslations("designer.builders.user");
  const { catalog } = useDesigner();
  const locale = useViewerLocale();
  const nameOf = ({ field, userField }: UserCondition): string => {
    const name = labelOf(field ?? model, locale);
    return userField ? t("isTheirs", { name, theirs: labelOf(userField, locale) }) : t("isThem", { name });
  };
  return (
    <LinkSelect label={t("match")} onPick={onBuilt}>
      <option value="_created_by = $user">{t("created")}</option>
      {userConditions(catalog, model).map((condition) => (
        <option key={condition.formula} value={condition.formula}>
          {nameOf(condition)}
        </option>
      ))}
    </LinkSelect>
  );
}

/** A field of the record, of `$record` or `$user`, or of a record that one of its references points to. */
export function FieldInserter({
  model,
  edited,
  offersUser,
  onBuilt,
}: BuilderProps & { edited?: Model; offersUser?: boolean }): ReactNode {
  const t = useTranslations("designer");
  const { catalog } = useDesigner();
  const locale = useViewerLocale();
  const lookups = model.fields.flatMap((field) => {
    const [target, ...others] = field.type === "reference" ? catalog.targetsOf(field) : [];
    return target && others.length === 0
      ? { label: labelOf(field, locale), prefix: `${field.key}.`, model: target }
      : [];
  });
  const groups = [
    { label: labelOf(model, locale), prefix: "", model },
    ...(edited ? [{ label: t("thisRecord"), prefix: "$record.", model: edited }] : []),
    ...(offersUser
      ? [{ label: t("theUser"), prefix: "$user.", model: catalog.modelById(USER_MODEL_ID) }]
      : []),
    ...lookups,
  ];
  return (
    <LinkSelect label={t("insertField")} onPick={onBuilt}>
      {groups.map(({ label, prefix, model: owner }) => (
        <optgroup key={prefix} label={label}>
          {owner.fields.map((field) => (
            <option key={field.id} value={prefix + field.key}>
              {labelOf(field, locale)}
            </option>
          ))}
        </optgroup>
      ))}
    </LinkSelect>
  );
}

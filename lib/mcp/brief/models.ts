import type { InputView } from "../../records/describe/action-view";
import type { FieldView } from "../../records/describe/field-view";
import type { ModelSummary } from "../../records/describe/model-summary";
import type { ModelView } from "../../records/describe/model-view";

/** Models for an agent: what it needs to filter and to save, and nothing about how they are drawn. */

const ifAny = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

export function briefSummary(model: ModelSummary): object {
  const { key, label, help, parent, singleton, abstract, table, actions } = model;
  return {
    key,
    label,
    help,
    extends: parent,
    singleton: singleton || undefined,
    abstract: abstract || undefined,
    table: table?.name,
    may: actions,
  };
}

function briefField(field: FieldView | InputView): object {
  const { key, label, help, valueType, required, readOnly, derived, unique, formula, targets } = field;
  const { options, min, max, maxLength, scale, currency, percent } = field.settings;
  return {
    key,
    label,
    help,
    type: valueType,
    required: required || undefined,
    readOnly: readOnly || undefined,
    hasDefault: derived || ("default" in field && field.default !== undefined) || undefined,
    unique,
    formula,
    to: ifAny(targets.map((target) => target.key)),
    options: options?.map((option) => ({ key: option.key, label: option.label })),
    ...{ min, max, maxLength, scale, currency, percent },
  };
}

export function briefModel(model: ModelView): object {
  const relations = model.relations.map(({ key, label, target, via, isManyToMany }) => ({
    key,
    label,
    model: target.key,
    filter: isManyToMany ? `contains(${via}, "ID")` : `${via} = "ID"`,
  }));
  const actions = model.workflow.actions.map(({ key, label, ask }) => ({
    key,
    label,
    inputs: ifAny(ask.map(briefField)),
  }));
  return {
    ...briefSummary(model),
    fields: model.fields.map(briefField),
    subtypes: ifAny(model.family.map(({ key }) => key).filter((key) => key !== model.key)),
    relations: ifAny(relations),
    actions: ifAny(actions),
  };
}

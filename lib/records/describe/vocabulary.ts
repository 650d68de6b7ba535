import { visibleRelations } from "../../access/names";
import type { Rights } from "../../access/rights";
import type { FieldTypeName } from "../../fields";
import type { Locale } from "../../i18n/locale";
import { labelOf, pluralOf } from "../../i18n/text";
import { type Model, USER_MODEL_ID } from "../../models/definitions";
import type { Relation } from "../../models/relations";
import { type FieldView, viewField } from "./field-view";
import { summarizeModel } from "./model-summary";
import { viewModel } from "./model-view";

/** What a formula can name in one model. Each name is described as a field with that key. */
export interface ModelNames {
  /** The keys of the model and its ancestors. */
  lineage: string[];
  /** `_id`, which stands for the record itself. */
  self: FieldView;
  fields: FieldView[];
  /** The records that refer to it. */
  related: FieldView[];
  /** The system fields. They have no label, because the screen words them. */
  system: FieldView[];
}

/** Takes a model's key, or `$user`. Undefined for a model that the caller may not read. */
export type Vocabulary = (key: string) => ModelNames | undefined;

/** A reverse that has no name is found by searching its model: `@task[project = $record]`. */
function formulaOf({ key, field, target, link }: Relation): string {
  if (field.settings.reverse) return key;
  return `@${target.key}[${link ? `contains(${field.key}, $record)` : `${field.key} = $record`}]`;
}

function namesOf(rights: Rights, model: Model, locale: Locale): ModelNames {
  const { catalog } = rights;
  const asField = (key: string, type: FieldTypeName, target?: Model, label = ""): FieldView => ({
    ...{ id: 0, key, label, type, valueType: type, settings: {}, narrowedBy: [] },
    ...{ required: false, readOnly: true, derived: false },
    targets: target ? [summarizeModel(rights, target, locale)] : [],
  });
  const { fields, subtypeFields, family } = viewModel(rights, model, locale);
  const reverses = visibleRelations(rights, model).filter(
    ({ isReverse, link, target }) => isReverse && !link?.symmetrical && rights.reaches(target),
  );
  const related = reverses.map((relation) => {
    const { field, target, link } = relation;
    const isSingle = field.unique && !link && field.settings.reverse;
    const name = (isSingle ? labelOf : pluralOf)(target, locale);
    const isAmbiguous = target === model || reverses.filter((other) => other.target === target).length > 1;
    const label = isAmbiguous ? `${name} · ${labelOf(field, locale)}` : name;
    return asField(formulaOf(relation), isSingle ? "reference" : "references", target, label);
  });
  const user = catalog.modelById(USER_MODEL_ID);
  const options = family.map(({ key, label }) => ({ key, label, slot: key }));
  return {
    lineage: catalog.lineage(model).map(({ key }) => key),
    self: asField("_id", "reference", model, labelOf(model, locale)),
    fields: [...fields, ...subtypeFields],
    related,
    system: [
      ...(family.length > 1 ? [{ ...asField("_model", "choice"), settings: { options } }] : []),
      ...(catalog.mayHaveDrafts(model) ? [asField("_draft", "boolean")] : []),
      asField("_created_at", "datetime"),
      asField("_created_by", "reference", user),
      asField("_updated_at", "datetime"),
      asField("_updated_by", "reference", user),
    ],
  };
}

/** Users know some of their own fields even when they may read no user's record. */
function ownNames(rights: Rights, locale: Locale): ModelNames {
  const user = rights.catalog.modelById(USER_MODEL_ID);
  const visible = rights.visibleFields(user);
  const known = user.fields.filter((field) => visible.includes(field) || rights.knowsOwn(field));
  const fields = known.map((field) => viewField(rights, user, field, locale));
  return { ...namesOf(rights, user, locale), fields, system: [] };
}

/** Describes each model when it is first asked for, since a formula touches few of them. */
export function vocabularyOf(rights: Rights, locale: Locale): Vocabulary {
  const described = new Map<string, ModelNames | undefined>();
  const describe: Vocabulary = (key) => {
    if (key === "$user") return ownNames(rights, locale);
    const model = rights.catalog.models.find((candidate) => candidate.key === key);
    return model && rights.reaches(model) ? namesOf(rights, model, locale) : undefined;
  };
  return (key) => {
    if (!described.has(key)) described.set(key, describe(key));
    return described.get(key);
  };
}

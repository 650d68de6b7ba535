import { isBlind } from "../../access/blind-totals";
import type { Rights } from "../../access/rights";
import { root } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { writeSort } from "../../formula/sort-text";
import type { Locale } from "../../i18n/locale";
import { labelOf, translate } from "../../i18n/text";
import { fieldsByIds, hasState, type Model } from "../../models/definitions";
import { DEFAULT_DOCUMENT, documentsOf } from "../../models/documents";
import { listedFields } from "../../models/list-columns";
import { type ActionView, viewActions } from "./action-view";
import { mayBeAutomated } from "./automated";
import { type FieldView, viewField } from "./field-view";
import { viewHeader } from "./header";
import { type ModelSummary, summarizeModel } from "./model-summary";
import { type RelationView, viewRelations } from "./relation-view";

/** A model as one caller sees it, in their language. Screens are drawn from this alone. */
export interface ModelView extends ModelSummary {
  fields: FieldView[];
  /** The fields that its subtypes add, one for each key. */
  subtypeFields: FieldView[];
  /** It and its subtypes. */
  family: ModelSummary[];
  /** The models that one of its records could become. */
  alternatives: ModelSummary[];
  /** The reverse of every reference to it. */
  relations: RelationView[];
  list: { columns: string[]; filters: string[]; sort: string };
  /** The fields that stand beside a record's title: choices as badges, and the rest as key figures. */
  header: string[];
  sections: { label?: string; fields: string[] }[];
  /** What its records can be printed as. The first follows the form. */
  documents: { key: string; label: string }[];
  /** A write to it may set off automations. */
  automated?: true;
  /** The actions that the caller has a grant to run on some record. Each record lists those that apply to it. */
  workflow: { actions: ActionView[] };
  /** Whether typing in one field can change what the form shows in another. */
  reactive: boolean;
  /** Whether its fields have conditional states, which take a preview to work out. */
  hasStates: boolean;
}

function viewSections(model: Model, locale: Locale): ModelView["sections"] {
  const sections = model.form?.sections ?? [];
  const placed = sections.flatMap(({ fields }) => fields);
  const rest = model.fields.filter(({ id }) => !placed.includes(id));
  return [
    ...sections.map(({ label, fields }) => ({
      label: translate(label, locale),
      fields: fieldsByIds(model, fields),
    })),
    { label: undefined, fields: rest },
  ].flatMap(({ label, fields }) =>
    fields.length > 0 ? { label, fields: fields.map(({ key }) => key) } : [],
  );
}

export function viewModel(rights: Rights, model: Model, locale: Locale): ModelView {
  const { catalog } = rights;
  const all = rights.visibleFields(model);
  const own = model.fields.filter((field) => all.includes(field));
  const summarize = (other: Model): ModelSummary => summarizeModel(rights, other, locale);
  const subject = root("subject", model);
  const ofSubtypes = all
    .slice(own.length)
    .filter(
      (field) =>
        all.find(({ key }) => key === field.key) === field && Formulas.of(catalog).named(subject, field.key),
    );
  const placed = own.filter((field) => !isBlind(rights, model, field));
  const relations = viewRelations(rights, model, locale);
  return {
    ...summarize(model),
    fields: own.map((field) => viewField(rights, model, field, locale)),
    subtypeFields: ofSubtypes.map((field) =>
      viewField(rights, catalog.findField(field.id)?.model ?? model, field, locale),
    ),
    family: catalog.family(model).map(summarize),
    alternatives: catalog
      .family(catalog.rootOf(model))
      .filter((other) => other !== model && !other.abstract && rights.may("update", other))
      .map(summarize),
    relations,
    list: {
      columns: listedFields(catalog, model, [
        ...placed,
        ...ofSubtypes.filter((field) => !isBlind(rights, model, field)),
      ]).map(({ key }) => key),
      filters: (model.list?.filters ?? []).flatMap((id) => all.find((field) => field.id === id)?.key ?? []),
      sort: writeSort(rights.defaultSort(model), all),
    },
    header: viewHeader(Formulas.of(catalog), model, placed),
    sections: viewSections({ ...model, fields: placed }, locale),
    ...(mayBeAutomated(catalog, model) && { automated: true as const }),
    documents: [
      { key: DEFAULT_DOCUMENT, label: labelOf(model, locale) },
      ...documentsOf(catalog.lineage(model)).map(({ document }) => ({
        key: document.key,
        label: labelOf(document, locale),
      })),
    ],
    workflow: { actions: viewActions(rights, model, locale) },
    hasStates: model.fields.some(hasState),
    reactive:
      model.fields.some(({ formulas }) => formulas.currencyFormula) ||
      relations.some(({ inline }) => inline) ||
      model.fields.some(
        ({ formulas, settings }) =>
          Object.keys(formulas).length > 0 || settings.from !== undefined || settings.steps,
      ),
  };
}

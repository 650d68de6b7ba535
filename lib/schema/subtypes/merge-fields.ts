import { writeFormula } from "../../formula/saved";
import { named } from "../../i18n/text";
import { sameJson } from "../../json";
import { Catalog } from "../../models/catalog";
import {
  defaultTitleField,
  type Definitions,
  type Field,
  inheritedFields,
  type Model,
  type Override,
} from "../../models/definitions";
import { lineageIn } from "../../models/inheritance";
import { keysOf } from "../../models/keys/history";
import { suggestKey } from "../../models/keys";
import { pathOf, withoutUndefined } from "../blueprint";
import type { Draft } from "../draft";
import { definitionsOf } from "../kinds";
import { ancestorsOnlyIn, mergesBetween } from "./families";
import { FieldReplacer, type Replacement } from "./field-replacer";

/** When a model gets a parent, each of its fields that the parent has too becomes the parent's. */

function isAlike(catalog: Catalog, own: Field, inherited: Field): boolean {
  const [first, second] = [own, inherited].map(({ type, settings, formulas }) => [
    type,
    settings.through,
    settings.symmetrical,
    writeFormula(formulas.formula ?? [], catalog),
  ]);
  return sameJson(first, second);
}

/**
 * An export lists a merged field only under the parent, perhaps with a later key. This finds that key for a model's own
 * field, which must not be taken for one that was removed.
 */
export function heirKeyOf(draft: Draft, model: Model, own: Field): string | undefined {
  const had = lineageIn(draft.before.models, draft.before.findModel(model.id) ?? model).map(({ id }) => id);
  const gained = lineageIn(draft.definitions.models, model).filter(({ id }) => !had.includes(id));
  const isHeir = (field: Field): boolean => {
    const history = draft.statedHistories.get(field) ?? { key: field.key };
    const keys = keysOf(history);
    return (
      field.type === own.type && keys.includes(own.key) && (field.key === own.key || !history.keyGenerations)
    );
  };
  const heirs = gained.flatMap(({ fields }) => fields).filter(isHeir);
  // Two of its fields cannot go into one.
  const [heir] = heirs.filter(
    ({ key }) => key === own.key || !model.fields.some((other) => other.key === key),
  );
  return heirs.length === 1 ? heir?.key : undefined;
}

/** Keeps what it can of the own field: its options, its reverse, what a subtype may override, and that it is unique. */
function keepTraits(draft: Draft, model: Model, own: Field, inherited: Field): void {
  const { options, reverse } = inherited.settings;
  for (const option of own.settings.options ?? []) {
    if (options?.some(({ key }) => key === option.key)) continue;
    const isSlotTaken = options?.some(({ slot }) => slot === option.key);
    options?.push({ ...option, slot: isSlotTaken ? `${option.key}\n${draft.nextId()}` : option.key });
  }
  if (own.settings.reverse && !reverse) inherited.settings.reverse = own.settings.reverse;

  const ifOwn = <Name extends keyof Override>(name: Name): Override[Name] =>
    sameJson(own[name], inherited[name]) ? undefined : own[name];
  const override = withoutUndefined({
    label: ifOwn("label"),
    help: ifOwn("help"),
    default: ifOwn("default"),
    readOnly: inherited.readOnly && !own.readOnly ? false : ifOwn("readOnly"),
  });
  model.overrides = { ...model.overrides, [inherited.id]: override };
  if (own.unique && !inherited.unique) {
    const rules = (model.rules ??= []);
    const key = suggestKey(
      `unique ${own.key}`,
      rules.map((rule) => rule.key),
      "rule",
    );
    rules.push({ id: draft.nextId(), key, type: "unique", fields: [inherited.id] });
  }
}

function absorb(draft: Draft, model: Model, own: Field, inherited: Field): void {
  // An exact blueprint says for itself what is kept.
  if (!draft.isExact) keepTraits(draft, model, own, inherited);
  model.fields = model.fields.filter((field) => field !== own);
  model.merged = { ...model.merged, [own.id]: inherited.id };
}

/**
 * Keeps a model's default title when it gets a parent. The parent's title might use fields that are empty in its
 * records.
 */
function keepTitle(before: Catalog, catalog: Catalog, declared: Model): void {
  const [old, model] = [before.modelById(declared.id), catalog.modelById(declared.id)];
  const hasFormula = (own: Catalog, of: Model): boolean =>
    own.lineage(of).some(({ formulas }) => formulas.title);
  const field = catalog.findField(defaultTitleField(old)?.id)?.field;
  if (!field || declared.formulas.title || hasFormula(before, old)) return;
  if (hasFormula(catalog, model) || defaultTitleField(model)?.key !== field.key) {
    declared.formulas.title = [{ field: field.id }];
  }
}

function replaceFields(definitions: Definitions, replacer: FieldReplacer): void {
  const models = definitions.models.filter(({ id }) => replacer.appliesTo(id));
  for (const model of models) replacer.model(model);
  for (const { kind, item } of [...models, definitions].flatMap(definitionsOf)) {
    kind.replaceFields(item, replacer);
  }
}

export function mergeInheritedFields(draft: Draft, catalog: Catalog): void {
  const { before, definitions } = draft;
  const replacements: Replacement[] = [];
  for (const declared of definitions.models) {
    if (ancestorsOnlyIn(catalog, before, declared.id).length === 0) continue;
    const [old, model] = [before.modelById(declared.id), catalog.modelById(declared.id)];
    if (declared.extends !== old.extends && !draft.isExact) keepTitle(before, catalog, declared);
    const had = ({ id }: Field): boolean => old.fields.some((field) => field.id === id);
    const gained = inheritedFields(model).filter((field) => !had(field));
    for (const own of declared.fields.filter(had)) {
      const inherited = gained.find(({ key }) => key === own.key);
      if (!inherited) continue;
      if (isAlike(catalog, own, inherited)) {
        absorb(draft, declared, own, inherited);
        replacements.push({ from: own, to: inherited, owners: catalog.family(model).map(({ key }) => key) });
      } else {
        const params = { field: named(own), model: named(model), parent: named(catalog.ownerOf(inherited)) };
        draft.report(pathOf(model, own, "key"), "fields_differ", params);
      }
    }
  }
  if (replacements.length > 0) replaceFields(definitions, new FieldReplacer(replacements));
}

/** When an undo gives a subtype its own field back, its definitions that name the parent's field switch to that one. */
export function splitMergedFields({ before, definitions }: Draft): void {
  const after = new Catalog(definitions, before.version + 1, before.timeZone);
  for (const merge of mergesBetween(before, after).filter(({ to }) => !before.findField(to.id))) {
    const family = after.family(after.modelById(merge.model.id)).map(({ id }) => id);
    replaceFields(definitions, new FieldReplacer([merge], family));
  }
}

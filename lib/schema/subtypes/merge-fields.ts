import { writeFormula } from "../../formula/saved";
import { named } from "../../i18n/text";
import { sameJson } from "../../json";
import { Catalog } from "../../models/catalog";
import {
  defaultTitleField,
  type Field,
  inheritedFields,
  type Model,
  type Override,
} from "../../models/definitions";
import { suggestKey } from "../../models/keys";
import { pathOf, withoutUndefined } from "../blueprint";
import type { Draft } from "../draft";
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

/** Keeps what it can of the own field: its options, its reverse, what a subtype may override, and that it is unique. */
function absorb(draft: Draft, model: Model, own: Field, inherited: Field): void {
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
  model.fields = model.fields.filter((field) => field !== own);
  model.merged = { ...model.merged, [own.id]: inherited.id };
}

/** Its records would otherwise take the parent's title, perhaps from fields in which they have nothing. */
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

export function mergeInheritedFields(draft: Draft, catalog: Catalog): void {
  const { before, definitions } = draft;
  const replacements: Replacement[] = [];
  for (const declared of definitions.models) {
    if (ancestorsOnlyIn(catalog, before, declared.id).length === 0) continue;
    const [old, model] = [before.modelById(declared.id), catalog.modelById(declared.id)];
    if (declared.extends !== old.extends) keepTitle(before, catalog, declared);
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
  const replacer = new FieldReplacer(replacements);
  for (const model of replacements.length > 0 ? definitions.models : []) replacer.model(model);
  for (const grant of catalog.roles.flatMap(({ grants }) => grants)) replacer.grant(grant);
}

/** In an undo: what has since been said of a parent's field for the subtype alone, such as hiding it, holds for its own. */
export function splitMergedFields({ before, definitions }: Draft): void {
  const after = new Catalog(definitions, before.version + 1, before.timeZone);
  for (const merge of mergesBetween(before, after).filter(({ to }) => !before.findField(to.id))) {
    const family = after.family(after.modelById(merge.model.id)).map(({ id }) => id);
    const replacer = new FieldReplacer([merge]);
    for (const model of definitions.models.filter(({ id }) => family.includes(id))) replacer.model(model);
    const grants = after.roles.flatMap((role) => role.grants);
    for (const grant of grants.filter(({ model }) => family.includes(model))) replacer.grant(grant);
  }
}

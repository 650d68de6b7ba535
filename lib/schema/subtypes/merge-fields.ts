import { writeFormula } from "../../formula/saved";
import { named } from "../../i18n/text";
import { sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import {
  defaultTitleField,
  type Definitions,
  type Field,
  inheritedFields,
  type Model,
  type Override,
} from "../../models/definitions";
import { lineageIn } from "../../models/inheritance";
import { suggestKey } from "../../models/keys";
import { pathOf, withoutUndefined } from "../blueprint";
import type { Draft } from "../draft";
import { definitionsOf } from "../kinds";
import { addMerge, ancestorsOnlyIn, fieldById, type Merge, optionsByKey } from "./families";
import { FieldReplacer, type Replacement } from "./field-replacer";
import { impliedMerges, isHeir, readMoves, statedMerges } from "./follow-moves";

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

/** Of a field that an earlier release merged, an export has only the parent's key, which may be a later one. */
export function heirKeyOf(draft: Draft, model: Model, own: Field): string | undefined {
  const had = lineageIn(draft.before.models, draft.before.findModel(model.id) ?? model).map(({ id }) => id);
  const gained = lineageIn(draft.definitions.models, model).filter(({ id }) => !had.includes(id));
  const isStated = ({ key }: Field): boolean =>
    draft.givenMoves.get(model.id)?.some(({ to }) => to === key) ?? false;
  const heirs = gained
    .flatMap(({ fields }) => fields)
    .filter((field) => !isStated(field) && isHeir(draft, field, own));
  // Two of its fields cannot go into one.
  const [heir] = heirs.filter(
    ({ key }) => key === own.key || !model.fields.some((other) => other.key === key),
  );
  return heirs.length === 1 ? heir?.key : undefined;
}

/** Keeps what it can of the own field: its options, its reverse, what a subtype may override, and that it is unique. */
function keepTraits(draft: Draft, model: Model, { from: own, to: inherited, options: slots }: Merge): void {
  const { options, reverse } = inherited.settings;
  for (const option of own.settings.options ?? []) {
    if (!options || Object.hasOwn(slots, option.slot) || options.some(({ key }) => key === option.key)) {
      continue;
    }
    const isSlotTaken = options.some(({ slot }) => slot === option.key);
    options.push({ ...option, slot: isSlotTaken ? `${option.key}\n${draft.nextId()}` : option.key });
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

/** Takes a model's own field away, once its values have another to go to. */
function absorb(draft: Draft, model: Model, merge: Merge): Merge {
  model.fields = model.fields.filter((field) => field !== merge.from);
  // An exact blueprint says for itself what is kept.
  if (draft.isExact) return merge;
  keepTraits(draft, model, merge);
  return { ...merge, options: { ...optionsByKey(merge.from, merge.to), ...merge.options } };
}

/**
 * Keeps a model's default title when it gets a parent. The parent's title might use fields that are empty in its
 * records.
 */
function keepTitle(before: Catalog, catalog: Catalog, declared: Model, merges: Merge[]): void {
  const [old, model] = [before.modelById(declared.id), catalog.modelById(declared.id)];
  const hasFormula = (own: Catalog, of: Model): boolean =>
    own.lineage(of).some(({ formulas }) => formulas.title);
  const field = catalog.findField(defaultTitleField(old)?.id)?.field;
  if (!field || declared.formulas.title || hasFormula(before, old)) return;
  const heir = merges.find(({ from }) => from === field)?.to ?? field;
  if (hasFormula(catalog, model) || defaultTitleField(model)?.key !== heir.key) {
    declared.formulas.title = [{ field: field.id }];
  }
}

export function replaceFields(definitions: Definitions, replacer: FieldReplacer): void {
  const models = definitions.models.filter(({ id }) => replacer.appliesTo(id));
  for (const model of models) replacer.model(model);
  for (const { kind, item } of [...models, definitions].flatMap(definitionsOf)) {
    kind.replaceFields(item, replacer);
  }
}

/** The own fields of a model with a new parent that have the key of one which it now inherits. */
function namesakeMerges(draft: Draft, catalog: Catalog, declared: Model, taken: Set<number>): Merge[] {
  const [old, model] = [draft.before.modelById(declared.id), catalog.modelById(declared.id)];
  const gained = inheritedFields(model).filter(({ id }) => !fieldById(old, id) && !taken.has(id));
  return declared.fields.flatMap((own) => {
    const inherited =
      fieldById(old, own.id) && !taken.has(own.id) && gained.find(({ key }) => key === own.key);
    if (!inherited) return [];
    if (isAlike(catalog, own, inherited)) {
      return { model: old, from: own, to: inherited, options: optionsByKey(own, inherited) };
    }
    const params = { field: named(own), model: named(model), parent: named(catalog.ownerOf(inherited)) };
    draft.report(pathOf(model, own, "key"), "fields_differ", params);
    return [];
  });
}

/** What a blueprint does with the values of one model. `absorbed` are the merges that take an own field away. */
function mergesOf(draft: Draft, catalog: Catalog, declared: Model): { absorbed: Merge[]; others: Merge[] } {
  const { before } = draft;
  const [old, model] = [before.findModel(declared.id), catalog.modelById(declared.id)];
  const moves = readMoves(draft, model);
  if (!old) return { absorbed: [], others: [] };
  const gainsParent = ancestorsOnlyIn(catalog, before, model.id).length > 0;
  const stated = statedMerges(draft, old, model, moves);
  const taken = new Set([...moves.map(({ to }) => to), ...stated.map(({ from }) => from.id)]);
  const namesakes = gainsParent ? namesakeMerges(draft, catalog, declared, taken) : [];
  // A file that is written by hand makes a move, and does not copy one.
  if (namesakes.length > 0 && moves.length === 0) draft.statedMoves.delete(model.id);
  for (const { to } of namesakes) taken.add(to.id);

  const [absorbed, others] = [namesakes, draft.isExact ? impliedMerges(draft, catalog, model, taken) : []];
  for (const merge of stated) {
    const own = !draft.isExact && !declared.fields.includes(merge.to) && fieldById(declared, merge.from.id);
    if (own) absorbed.push({ ...merge, from: own });
    else others.push(merge);
  }
  if (gainsParent && declared.extends !== old.extends && !draft.isExact) {
    keepTitle(before, catalog, declared, absorbed);
  }
  return { absorbed, others };
}

export function mergeInheritedFields(draft: Draft, catalog: Catalog): void {
  const { before, definitions } = draft;
  const replacements: Replacement[] = [];
  const merges = definitions.models.flatMap((declared) => {
    const { absorbed, others } = mergesOf(draft, catalog, declared);
    const made = absorbed.map((merge) => absorb(draft, declared, merge));
    const owners = catalog.family(catalog.modelById(declared.id)).map(({ key }) => key);
    replacements.push(...made.map((merge) => ({ ...merge, owners })));
    return [...made, ...others];
  });
  // Subtypes first, since what is said of one counts for more than what its parent does.
  const depthOf = ({ model }: Merge): number => before.lineage(model).length;
  for (const merge of merges.toSorted((a, b) => depthOf(b) - depthOf(a))) {
    addMerge(draft, catalog, merge);
    // The values that it replaces stay in the old slot, for an undo.
    if (fieldById(merge.model, merge.to.id)?.slot === merge.to.slot) merge.to.slot = draft.nextId();
  }
  if (replacements.length > 0) replaceFields(definitions, new FieldReplacer(replacements));
}

import { sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { type Definitions, type Field, type Model, rootId } from "../../models/definitions";
import type { StoredMerge } from "../../models/field-moves";
import type { Draft } from "../draft";

/** What a change of parents does to the models that were there before. */

/** A model's field whose values go to another: to a new parent's, or back to one of its own. */
export interface Merge {
  /** As it is before the change. */
  model: Model;
  from: Field;
  to: Field;
  options: StoredMerge["options"];
}

export function fieldById(model: Model | undefined, id: number | undefined): Field | undefined {
  return model?.fields.find((field) => field.id === id);
}

export function optionsByKey(from: Field, to: Field): Merge["options"] {
  return Object.fromEntries(
    (from.settings.options ?? []).flatMap(({ key, slot }) => {
      const option = to.settings.options?.find((candidate) => candidate.key === key);
      return option ? [[slot, option.slot]] : [];
    }),
  );
}

/** Whether the latest change moves a model's values out of a field, or into it. */
export function isMerged(
  { merges = [] }: Definitions,
  model: Model,
  end: "from" | "to",
  field: Field,
): boolean {
  return merges.some((merge) => merge.model === model.id && merge[end] === field.id);
}

/** Notes a merge for a model, and for those of its subtypes that go along with it. */
export function addMerge(draft: Draft, after: Catalog, { model, from, to, options }: Merge): void {
  const { before, definitions } = draft;
  const followers = before.family(model).filter((member) => {
    const now = after.findModel(member.id);
    return now && after.isA(now, after.modelById(model.id)) && !fieldById(member, to.id);
  });
  for (const member of new Set([model, ...followers])) {
    if (isMerged(definitions, member, "to", to)) continue;
    (definitions.merges ??= []).push({ model: member.id, from: from.id, to: to.id, options });
  }
}

/** Each is given once, for the highest model that makes it. `leaving` has the ids of the subtypes that do not. */
export function mergesBetween(before: Catalog, after: Catalog): (Merge & { leaving: number[] })[] {
  const { merges = [] } = after.definitions;
  return merges.flatMap((merge) => {
    const model = before.modelById(merge.model);
    const from = fieldById(model, merge.from);
    const to = fieldById(after.findModel(model.id), merge.to);
    const makesIt = ({ id }: Model): boolean =>
      merges.some((other) => other.model === id && sameJson(other, { ...merge, model: id }));
    if (!from || !to || before.lineage(model).slice(1).some(makesIt)) return [];
    const leaving = before.family(model).flatMap((member) => (makesIt(member) ? [] : member.id));
    return { model, from, to, options: merge.options, leaving };
  });
}

/** The ancestors that a model has in one catalog and not in the other. None if it is not in both. */
export function ancestorsOnlyIn(one: Catalog, other: Catalog, id: number): Model[] {
  const [own, counterpart] = [one.findModel(id), other.findModel(id)];
  if (!own || !counterpart) return [];
  const shared = other.lineage(counterpart).map((ancestor) => ancestor.id);
  return one.lineage(own).filter((ancestor) => !shared.includes(ancestor.id));
}

/** The ids of the subtypes that are no longer a model's afterwards. */
export function leavingSubtypes(before: Catalog, after: Catalog, model: Model): number[] {
  const leaves = ({ id }: Model): boolean =>
    ancestorsOnlyIn(before, after, id).some((lost) => lost.id === model.id);
  return before
    .family(model)
    .filter(leaves)
    .map(({ id }) => id);
}

/** The ids of the roots of the families in which some model gains or loses an ancestor. */
export function regroupedRoots(before: Catalog, after: Catalog): Set<number> {
  return new Set(
    before.models.flatMap(({ id }) =>
      [...ancestorsOnlyIn(before, after, id), ...ancestorsOnlyIn(after, before, id)].flatMap((ancestor) => [
        rootId(ancestor),
        rootId(after.modelById(id)),
      ]),
    ),
  );
}

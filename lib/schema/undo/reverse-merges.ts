import { Catalog } from "../../models/catalog";
import type { Definitions, Model } from "../../models/definitions";
import type { StoredMerge } from "../../models/field-moves";
import type { Draft } from "../draft";
import { addMerge, fieldById, type Merge, mergesBetween, optionsByKey } from "../subtypes/families";
import { FieldReplacer } from "../subtypes/field-replacer";
import { replaceFields } from "../subtypes/merge-fields";
import { isLogged, movesOf, optionsAfter, startsAt } from "../subtypes/moves";

/** An undo takes the values that a change moved back to the field that they came from. */

/** An earlier release noted merges in the model, and took the note away when it undid one. */
function earlierMerges(was: Definitions, became: Definitions): StoredMerge[] {
  const onlyIn = (one?: Model, other?: Model): [number, number][] =>
    Object.entries(one?.merged ?? {}).flatMap(([own, inherited]) =>
      other?.merged?.[Number(own)] ? [] : [[Number(own), inherited] as [number, number]],
    );
  return was.models.flatMap((old) => {
    const now = became.models.find(({ id }) => id === old.id);
    return [
      ...onlyIn(now, old).map(([from, to]) => ({ model: old.id, from, to, options: {} })),
      ...onlyIn(old, now).map(([to, from]) => ({ model: old.id, from, to, options: {} })),
    ];
  });
}

/** The values may have moved on since, so the way back starts where they are today. */
function reverse(made: StoredMerge, [then, before, after]: [Catalog, Catalog, Catalog]): Merge | undefined {
  const [old, model] = [then.findModel(made.model), before.findModel(made.model)];
  const [reached, to] = [fieldById(old, made.to), fieldById(after.findModel(made.model), made.from)];
  if (!old || !model || !reached || !to || fieldById(model, to.id)) return undefined;
  const later = movesOf(before.definitions, model.id).find(
    (move) => !isLogged(then.definitions, model.id, move) && startsAt(move, then, old, reached),
  );
  const from = fieldById(model, later?.to ?? reached.id);
  if (!from) return undefined;
  const slotsToday = later && optionsAfter(later, then, reached);
  const back = Object.entries(made.options).flatMap(([own, slot]) => {
    const today = slotsToday ? slotsToday.get(slot) : slot;
    return today === undefined ? [] : [[today, own]];
  });
  const byKey = Object.entries(optionsByKey(from, to)).filter(([, own]) => !Object.hasOwn(made.options, own));
  return { model, from, to, options: Object.fromEntries([...byKey, ...back]) };
}

export function reverseMerges(draft: Draft, was: Definitions, became: Definitions): void {
  const { before, definitions } = draft;
  const made = became.merges ?? earlierMerges(was, became);
  if (made.length === 0) return;
  const then = new Catalog(became, before.version, before.timeZone);
  const after = new Catalog(definitions, before.version + 1, before.timeZone);
  for (const merge of made.flatMap((one) => reverse(one, [then, before, after]) ?? [])) {
    addMerge(draft, after, merge);
  }
  // A subtype that gets its own field back has definitions that name the parent's.
  for (const merge of mergesBetween(before, after).filter(({ to }) => !before.findField(to.id))) {
    const family = after.family(after.modelById(merge.model.id)).map(({ id }) => id);
    replaceFields(definitions, new FieldReplacer([merge], family));
  }
}

import type { Catalog } from "../../models/catalog";
import type { Field, Model } from "../../models/definitions";
import type { FieldMove } from "../../models/field-moves";
import { keysOf } from "../../models/keys/history";
import { pathOf, withoutUndefined } from "../blueprint";
import type { Draft } from "../draft";
import { idsOf } from "../merge/field";
import { fieldById, type Merge, optionsByKey } from "./families";
import { isLogged, movesOf, optionsAfter, startsAt } from "./moves";

/** Finds the moves of values that another site has made, and that this one has yet to make. */

/** Turns the keys in a model's `movedFields` into ids. An exact blueprint has all the moves, and any other adds some. */
export function readMoves(draft: Draft, model: Model): FieldMove[] {
  const given = draft.givenMoves.get(model.id);
  if (!given && !draft.isExact) return [];
  const moves = (given ?? []).flatMap((move, index) => {
    const path = `${pathOf(model)}.movedFields.${index}.to`;
    const [id] = idsOf(draft, [move.to], model.fields, "unknown_field", path);
    const field = fieldById(model, id);
    const options = move.options?.flatMap(({ from, to }) => {
      const option = field?.settings.options?.find(({ key }) => key === to);
      return option ? { from, to: option.slot } : [];
    });
    return field ? withoutUndefined({ ...move, to: field.id, options }) : [];
  });
  const { definitions } = draft.before;
  const known = movesOf(definitions, model.id);
  const added = moves.filter((move) => !isLogged(definitions, model.id, move));
  if (draft.isExact || added.length > 0) {
    const isGiven = (move: FieldMove): boolean => moves.some(({ to }) => to === move.to);
    draft.statedMoves.set(model.id, [
      ...(draft.isExact ? [] : known.filter((one) => !isGiven(one))),
      ...moves,
    ]);
  }
  return moves;
}

/** A formula takes no values, and links that are records of a model of their own stay that model's. */
function canTake(to: Field, from: Field): boolean {
  if (to.formulas.formula) return from.formulas.formula !== undefined;
  return !to.settings.through || to.settings.through === from.settings.through;
}

/** The first move to each field that starts at one which this site has. The later ones were made after it. */
export function statedMerges({ before }: Draft, old: Model, model: Model, moves: FieldMove[]): Merge[] {
  return model.fields.flatMap((to) => {
    const found = moves
      .filter((move) => move.to === to.id)
      .flatMap((move) =>
        old.fields
          .filter((from) => startsAt(move, before, old, from))
          .map((from) => ({ move, from, isKnown: isLogged(before.definitions, old.id, move) })),
      );
    // An apply that was not exact may have learnt of a move and left the parent in place.
    const isUnmade = ({ from }: { from: Field }): boolean =>
      !fieldById(old, to.id) && !fieldById(model, from.id);
    const { move, from } = found.find(({ isKnown }) => !isKnown) ?? found.find(isUnmade) ?? {};
    if (!move || !from || !canTake(to, from)) return [];
    // Values can have left a field more than once, and a later move knows the options that were added in between.
    const stated = found
      .filter((one) => one.from === from)
      .toSorted((a, b) => Number(b.isKnown) - Number(a.isKnown) || b.move.number - a.move.number)
      .flatMap((one) => [...optionsAfter(one.move, before, from)]);
    if (from.id !== to.id) {
      const options = move.options ? Object.fromEntries(stated) : optionsByKey(from, to);
      return { model: old, from, to, options };
    }
    // They have come back to the field that they left, but perhaps to other options.
    const kept = (to.settings.options ?? []).map(({ slot }) => [slot, slot]);
    const options = Object.fromEntries([...kept, ...stated]);
    return Object.entries(options).some(([a, b]) => a !== b) ? { model: old, from, to, options } : [];
  });
}

/** Whether a field has the other's key, or had it and has not shared it. A file from an earlier release says no more. */
export function isHeir(draft: Draft, field: Field, of: Field): boolean {
  const history = draft.statedHistories.get(field) ?? { key: field.key };
  if (field.key === of.key) return true;
  return field.type === of.type && keysOf(history).includes(of.key) && !history.keyGenerations;
}

/** Where no move is stated, the values of a field that a model loses go to the one that it gains under that key. */
export function impliedMerges(draft: Draft, after: Catalog, model: Model, taken: Set<number>): Merge[] {
  const { before } = draft;
  const old = before.modelById(model.id);
  const lost = old.fields.filter(({ id }) => !fieldById(model, id) && !taken.has(id));
  const gained = model.fields.filter(({ id }) => !fieldById(old, id) && !taken.has(id));
  // Within one model, it is the keys' histories that say which field is which.
  const changesOwner = (from: Field, to: Field): boolean => before.ownerOf(from).id !== after.ownerOf(to).id;
  return lost.flatMap((from) => {
    const heirs = gained.filter(
      (to) => isHeir(draft, to, from) && canTake(to, from) && changesOwner(from, to),
    );
    const isFree = ({ key }: Field): boolean => !lost.some((other) => other.key === key);
    const to = heirs.find(({ key }) => key === from.key) ?? (heirs.length === 1 && heirs.find(isFree));
    if (!to) return [];
    gained.splice(gained.indexOf(to), 1);
    return { model: old, from, to, options: optionsByKey(from, to) };
  });
}

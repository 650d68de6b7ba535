import { sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import type { Definitions, Field, Model } from "../../models/definitions";
import type { FieldMove, FieldMoves, Origin, StoredMerge } from "../../models/field-moves";
import { hasHistory, historyOf, type KeyHistory, keysOf, shareKey } from "../../models/keys/history";
import { withoutUndefined } from "../blueprint";
import { fieldById } from "./families";

/** The log of where each model's values have gone. It is to a change of parents what `formerKeys` are to a rename. */

export function movesOf({ moves }: Definitions, modelId: number): FieldMove[] {
  return moves?.byModel[modelId] ?? [];
}

export function isLogged(definitions: Definitions, modelId: number, move: FieldMove<unknown>): boolean {
  const identity = ({ number, from, parent }: FieldMove<unknown>): unknown => [number, from, parent ?? null];
  return movesOf(definitions, modelId).some((known) => sameJson(identity(known), identity(move)));
}

function historyById({ definitions }: Catalog, id: number | string, key: string): KeyHistory {
  const stored = definitions.keys?.byId[id];
  return historyOf(key, stored?.formerKeys, stored?.keyGenerations);
}

function optionsOf(catalog: Catalog, field: Field): { slot: string; history: KeyHistory }[] {
  return (field.settings.options ?? []).map(({ slot, key }) => ({
    slot,
    history: historyById(catalog, `${field.id}:${slot}`, key),
  }));
}

function originOf(catalog: Catalog, model: Model, field: Field): Origin {
  const owner = catalog.ownerOf(field);
  const from = historyById(catalog, field.id, field.key);
  return owner.id === model.id ? { from } : { from, parent: historyById(catalog, owner.id, owner.key) };
}

function isSame(one?: KeyHistory, other?: KeyHistory): boolean {
  return one && other ? keysOf(one).some((key) => shareKey(one, other, key)) : one === other;
}

/** Whether a move starts at this field of a model. */
export function startsAt(move: Origin, catalog: Catalog, model: Model, field: Field): boolean {
  const { from, parent } = originOf(catalog, model, field);
  return isSame(move.from, from) && isSame(move.parent, parent);
}

/** By the slots of a field's options, what a move says that they become. */
export function optionsAfter(move: FieldMove<unknown>, catalog: Catalog, field: Field): Map<string, string> {
  return new Map(
    optionsOf(catalog, field).flatMap(({ slot, history }) => {
      const found = move.options?.find(({ from }) => isSame(from, history));
      return found ? [[slot, found.to]] : [];
    }),
  );
}

/** A model's moves after a change. The earlier ones go on to where their values are now, and end if those are replaced. */
function withMerges(before: Catalog, model: Model, merges: StoredMerge[]): FieldMove[] {
  const earlier = movesOf(before.definitions, model.id);
  const carried = earlier.flatMap((move) => {
    const merge = merges.find(({ from }) => from === move.to);
    if (!merge) return merges.some(({ to }) => to === move.to) ? [] : move;
    const slots = new Map(Object.entries(merge.options));
    const options = move.options?.flatMap(({ from, to }) => {
      const slot = slots.get(to);
      return slot === undefined ? [] : { from, to: slot };
    });
    return withoutUndefined({ ...move, to: merge.to, options });
  });
  const number = Math.max(0, ...earlier.map((move) => move.number)) + 1;
  const made = merges.flatMap((merge) => {
    const field = fieldById(model, merge.from);
    if (!field) return [];
    const slots = new Map(Object.entries(merge.options));
    const options = optionsOf(before, field).flatMap(({ slot, history }) => {
      const to = slots.get(slot);
      return to === undefined ? [] : { from: history, to };
    });
    return {
      number,
      ...originOf(before, model, field),
      to: merge.to,
      ...(field.settings.options && { options }),
    };
  });
  return [...carried, ...made];
}

/** `copied` has the moves that a blueprint states, or that an undo takes back, by the model's id. */
export function traceMoves(
  before: Catalog,
  after: Definitions,
  copied: Map<number, FieldMove[]>,
): FieldMoves | undefined {
  const byModel = { ...before.definitions.moves?.byModel };
  for (const model of before.models) {
    const merges = after.merges?.filter((merge) => merge.model === model.id) ?? [];
    if (merges.length > 0) byModel[model.id] = withMerges(before, model, merges);
  }
  const differing = [...copied].filter(([id, moves]) => !sameJson(moves, byModel[id] ?? []));
  const followed = [...copied.keys()].filter((id) => after.merges?.some(({ model }) => model === id));
  for (const [id, moves] of differing) byModel[id] = moves;
  const ids = [...new Set([...differing.map(([id]) => id), ...followed])];
  return Object.keys(byModel).length > 0 ? { byModel, ...(ids.length > 0 && { copied: ids }) } : undefined;
}

/** Undoing a move is one more move. But those that a change only copied go back, as its histories of keys do. */
export function movesTakenBack([was, became, now]: [
  was: Definitions,
  became: Definitions,
  now: Definitions,
]): Map<number, FieldMove[]> {
  const ids = became.moves?.copied?.filter((id) => sameJson(movesOf(became, id), movesOf(now, id))) ?? [];
  return new Map(ids.map((id) => [id, movesOf(was, id)]));
}

/** Whether any site can tell by the keys alone, since neither the fields nor their options have had others. */
function goesWithoutSaying(catalog: Catalog, model: Model, field: Field, move: FieldMove<string>): boolean {
  const { from, options = [] } = move;
  const histories = [
    ...[from, ...options.map((option) => option.from)],
    ...[originOf(catalog, model, field).from, ...optionsOf(catalog, field).map(({ history }) => history)],
  ];
  return (
    [move, ...options].every((one) => one.from.key === one.to) &&
    !histories.some(hasHistory) &&
    !model.fields.some((other) => other !== field && startsAt(move, catalog, model, other))
  );
}

/** A model's `movedFields`. */
export function exportMoves(catalog: Catalog, model: Model): FieldMove<string>[] {
  return model.fields.flatMap((field) => {
    const moves = movesOf(catalog.definitions, model.id)
      .filter(({ to }) => to === field.id)
      .map((move) => {
        const options = move.options?.flatMap(({ from, to }) => {
          const option = field.settings.options?.find(({ slot }) => slot === to);
          return option ? { from, to: option.key } : [];
        });
        return withoutUndefined({ ...move, to: field.key, options });
      });
    return moves.every((move) => goesWithoutSaying(catalog, model, field, move)) ? [] : moves;
  });
}

/** Whether a blueprint has changed what the site would tell others of its moves. */
export function hasLearntMoves(before: Catalog, after: Catalog): boolean {
  return (after.definitions.moves?.copied ?? []).some((id) => {
    const [old, now] = [before, after].map((catalog) => {
      const model = catalog.findModel(id);
      return model && exportMoves(catalog, model);
    });
    return !sameJson(old, now);
  });
}

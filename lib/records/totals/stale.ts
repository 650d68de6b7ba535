import type { Change, FieldValues, TotalChange } from "../../events/change";
import type { Read, Step } from "../../formula/dependencies";
import { type Field, type Model, rootId } from "../../models/definitions";
import type { Context } from "../../query/context";
import { store } from "../../store";

/**
 * Finds the records whose totals and invariants a write may have changed. It walks back from each written record along
 * the paths that the formulas read, locking as it goes, so that the later of two writers always sees the earlier.
 */

/** Changes to one table's records that affect the same totals and invariants. */
export interface ChangeGroup {
  table: number;
  ids: string[];
  /** The ids of the changed fields. Undefined when records were added or removed, or changed subtype or draft state. */
  fields?: Set<number>;
  olds: FieldValues[];
}

export function groupChanges(changes: readonly Change[]): ChangeGroup[] {
  const groups = new Map<string, ChangeGroup>();
  for (const { action, model, id, old, isReclassified } of changes) {
    const [table, isEdit] = [rootId(model), action === "update" && !isReclassified];
    const key = `${table} ${isEdit} ${old.size > 0}`;
    const group = groups.get(key) ?? {
      table,
      ids: [],
      fields: isEdit ? new Set<number>() : undefined,
      olds: [],
    };
    groups.set(key, group);
    group.ids.push(id);
    group.olds.push(old);
    for (const field of old.keys()) group.fields?.add(field.id);
  }
  return [...groups.values()];
}

export function groupOfTotal({ model, field, ids }: TotalChange): ChangeGroup {
  return { table: rootId(model), ids, fields: new Set([field.id]), olds: [] };
}

function concerns({ table, fields, ofEditsOnly }: Read, group: ChangeGroup): boolean {
  if (table !== group.table) return false;
  if (!group.fields) return !ofEditsOnly;
  return fields.has("any") || [...group.fields].some((id) => fields.has(id));
}

/**
 * The references through which these reads reach a model's records. In a deleted record, they identify its former
 * parents.
 */
export function referencesFollowed(watchers: { reads: Read[] }[], model: Model): Field[] {
  return watchers
    .flatMap(({ reads }) => reads)
    .flatMap(({ table, path }) => (table === rootId(model) ? (path.at(-1) ?? []) : []))
    .flatMap(({ direction, field }) => (direction === "backward" ? field : []));
}

function formerTargets(groups: ChangeGroup[], field: Field): string[] {
  const targets = new Set(groups.flatMap(({ olds }) => olds.map((old) => old.get(field))));
  return [...targets].filter((id) => typeof id === "string");
}

/** The records from which one step leads to these. */
async function stepBack(
  { db, catalog }: Context,
  { direction, model, field }: Step,
  ids: string[],
): Promise<string[]> {
  if (direction === "backward") return store.lockAndFollow(db, model, field, ids);
  // This lock waits for, and then keeps out, anyone who is making a new reference to these records.
  for (const target of catalog.targetsOf(field)) await store.lock(db, target, ids, "delete");
  return store.lockReferring(db, model, field, ids, "update");
}

/** These records, and all that taking the step back again and again reaches. */
async function withAllBefore(context: Context, step: Step, ids: string[]): Promise<string[]> {
  const reached = new Set(ids);
  for (let level = [...reached]; level.length > 0;) {
    level = (await stepBack(context, step, level)).filter((id) => !reached.has(id) && reached.add(id));
  }
  return [...reached];
}

async function staleThrough(context: Context, { path }: Read, groups: ChangeGroup[]): Promise<string[]> {
  let ids = groups.flatMap((group) => group.ids);
  for (const [distance, step] of path.toReversed().entries()) {
    if (ids.length === 0) break;
    const former = distance === 0 && step.direction === "backward" ? formerTargets(groups, step.field) : [];
    ids = [...(await stepBack(context, step, ids)), ...former];
    if (step.repeats) ids = await withAllBefore(context, step, ids);
  }
  return ids;
}

export async function staleBy(context: Context, reads: Read[], groups: ChangeGroup[]): Promise<string[]> {
  const stale: string[] = [];
  for (const read of reads) {
    const concerning = groups.filter((group) => concerns(read, group));
    for (const id of await staleThrough(context, read, concerning)) stale.push(id);
  }
  return stale;
}

/** The records of a table that came, went or changed as a whole. */
export function addedOrRemovedIn(table: number, groups: ChangeGroup[]): string[] {
  return groups.filter((group) => group.table === table && !group.fields).flatMap(({ ids }) => ids);
}

import { type Read, type Step, type Total, totalsOf } from "../../formula/dependencies";
import type { Catalog } from "../../models/catalog";
import { type Model, rootId } from "../../models/definitions";
import type { Context } from "../../query/context";
import { store } from "../../store";
import type { WriteContext } from "../context";
import { invariantsOf } from "../checks/invariants";

/**
 * Finds the records whose totals and invariants a write may have changed. From each written record it walks back
 * along the paths that those read by, locking as it goes, so that of two writers the later always sees the earlier.
 */

export interface Written {
  table: number;
  ids: string[];
  /** The ids of the fields that changed. Undefined when records came or went, or changed their subtype or draft state. */
  fields?: Set<number>;
  /** By reference field: where those records pointed before. */
  formerTargets: Map<number, string[]>;
}

function concerns({ table, fields, ofEditsOnly }: Read, written: Written): boolean {
  if (table !== written.table) return false;
  if (!written.fields) return !ofEditsOnly;
  return fields.has("any") || [...written.fields].some((id) => fields.has(id));
}

function watchersIn(catalog: Catalog): { model: Model; reads: Read[] }[] {
  return [...totalsOf(catalog), ...invariantsOf(catalog)];
}

/** Whether another total, or an invariant, needs to know when this one changes. */
export function isWatched(catalog: Catalog, { model, field }: Total): boolean {
  const change: Written = {
    table: rootId(model),
    ids: [],
    fields: new Set([field.id]),
    formerTargets: new Map(),
  };
  return watchersIn(catalog).some(({ reads }) => reads.some((read) => concerns(read, change)));
}

/** Call this before stored records are changed or removed, while they still point to where they did. */
export async function noteChange(
  { db, catalog, written }: WriteContext,
  model: Model,
  ids: string[],
  fields?: Set<number>,
): Promise<void> {
  const change: Written = { table: rootId(model), ids, fields, formerTargets: new Map() };
  for (const read of watchersIn(catalog).flatMap(({ reads }) => reads)) {
    const step = read.path.at(-1);
    const mayMove =
      step?.direction === "backward" && concerns(read, change) && (fields?.has(step.field.id) ?? true);
    if (mayMove && !change.formerTargets.has(step.field.id)) {
      change.formerTargets.set(step.field.id, await store.lockAndFollow(db, step.model, step.field, ids));
    }
  }
  written.push(change);
}

export function noteAdded({ written }: WriteContext, model: Model, ids: string[]): void {
  written.push({ table: rootId(model), ids, formerTargets: new Map() });
}

async function staleThrough({ db, catalog }: Context, { path }: Read, changes: Written[]): Promise<string[]> {
  let ids = changes.flatMap((change) => change.ids);
  for (const [distance, { direction, model, field }] of path.toReversed().entries()) {
    if (ids.length === 0) break;
    if (direction === "backward") {
      const former =
        distance === 0 ? changes.flatMap(({ formerTargets }) => formerTargets.get(field.id) ?? []) : [];
      ids = [...(await store.lockAndFollow(db, model, field, ids)), ...former];
    } else {
      // This lock waits for, and then keeps out, anyone who is making a new reference to these records.
      for (const target of catalog.targetsOf(field)) await store.lock(db, target, ids, "delete");
      ids = await store.lockReferring(db, model, field, ids, "update");
    }
  }
  return ids;
}

export async function staleBy(context: Context, reads: Read[], written: Written[]): Promise<string[]> {
  const stale: string[] = [];
  for (const read of reads) {
    const changes = written.filter((change) => concerns(read, change));
    for (const id of await staleThrough(context, read, changes)) stale.push(id);
  }
  return stale;
}

/** The records of a table that came, went or changed as a whole. */
export function arrivalsIn(table: number, written: Written[]): string[] {
  return written.filter((change) => change.table === table && !change.fields).flatMap(({ ids }) => ids);
}

/**
 * Whether writing a reference to this model can lead to locking its target again, while the target's own
 * editors walk the other way. Such a writer takes the strongest lock at the outset, and so locks in their order.
 */
export function isContested(catalog: Catalog, model: Model): boolean {
  const watchers = watchersIn(catalog);
  const isWatching = watchers.some((watcher) => rootId(watcher.model) === rootId(model));
  const arrivesHere = ({ direction, field }: Step): boolean =>
    direction === "forward" && catalog.targetsOf(field).some((target) => rootId(target) === rootId(model));
  const paths = watchers.flatMap(({ reads }) => reads.map(({ path }) => path));
  return paths.some((path) =>
    path.some(
      (step, index) => arrivesHere(step) && (isWatching || path[index + 1]?.direction === "backward"),
    ),
  );
}

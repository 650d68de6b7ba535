import { sql } from "../db/sql";
import { type Read, type Step, type Total, totalsOf } from "../formula/dependencies";
import type { Catalog } from "../models/catalog";
import { type Model, rootId } from "../models/definitions";
import type { Context } from "../query/context";
import { asText } from "../query/projection";
import { withIds } from "../query/sample";
import { Select } from "../query/select";
import { store } from "../store";
import type { WriteContext } from "./context";

/**
 * Keeps stored totals right, in the writer's transaction. From each written record it walks back along the
 * paths that totals read by, locking as it goes, so that of two writers the later always sees the earlier.
 */

export interface Written {
  table: number;
  ids: string[];
  /** The ids of the fields that changed. Undefined when records came, went or changed their subtype. */
  fields?: Set<number>;
  /** By reference field: where those records pointed before. */
  formerTargets: Map<number, string[]>;
}

function concerns({ table, fields }: Read, written: Written): boolean {
  return (
    table === written.table &&
    (!written.fields || fields.has("any") || [...written.fields].some((id) => fields.has(id)))
  );
}

/** Call this before stored records are changed or removed, while they still point to where they did. */
export async function noteChange(
  { db, catalog, written }: WriteContext,
  model: Model,
  ids: string[],
  fields?: Set<number>,
): Promise<void> {
  const change: Written = { table: rootId(model), ids, fields, formerTargets: new Map() };
  for (const read of totalsOf(catalog).flatMap(({ reads }) => reads)) {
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

/** Works a total out for some records and stores it. Gives the ids of those where it changed. */
export async function recompute(
  context: Context,
  { model, field, body }: Total,
  ids: string[],
): Promise<string[]> {
  const slot = context.catalog.definitions.totals?.[field.id]?.slot;
  if (slot === undefined || ids.length === 0) return [];
  // Locked in a statement of its own, so that the next one sees what the last holder committed.
  const locked = await store.lock(context.db, model, [...new Set(ids)], "update");
  const select = new Select(context, model);
  const value = select.value(asText(body));
  const values = sql`SELECT ${select.id}, ${value} AS value FROM ${select.from} WHERE ${withIds([...locked.keys()])(select)}`;
  return store.keepTotals(context.db, model, slot, values);
}

export async function settleTotals(context: WriteContext): Promise<void> {
  const written = context.written.splice(0);
  for (const total of totalsOf(context.catalog)) {
    const table = rootId(total.model);
    // A new record needs its totals whatever they read.
    const stale = written
      .filter((change) => change.table === table && !change.fields)
      .flatMap(({ ids }) => ids);
    for (const read of total.reads) {
      const changes = written.filter((change) => concerns(read, change));
      for (const id of await staleThrough(context, read, changes)) stale.push(id);
    }
    const ids = await recompute(context, total, stale);
    if (ids.length > 0) {
      written.push({ table, ids, fields: new Set([total.field.id]), formerTargets: new Map() });
    }
  }
}

/**
 * Whether writing a reference to this model can lead to locking its target again, while the target's own
 * editors walk the other way. Such a writer takes the strongest lock at the outset, and so locks in their order.
 */
export function isContested(catalog: Catalog, model: Model): boolean {
  const totals = totalsOf(catalog);
  const hasTotals = totals.some((total) => rootId(total.model) === rootId(model));
  const arrivesHere = ({ direction, field }: Step): boolean =>
    direction === "forward" && catalog.targetsOf(field).some((target) => rootId(target) === rootId(model));
  const paths = totals.flatMap(({ reads }) => reads.map(({ path }) => path));
  return paths.some((path) =>
    path.some((step, index) => arrivesHere(step) && (hasTotals || path[index + 1]?.direction === "backward")),
  );
}

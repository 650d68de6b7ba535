import { sql } from "../../db/sql";
import type { Change } from "../../events/change";
import type { Subscriber } from "../../events/subscriber";
import { type Total, totalsOf } from "../../formula/dependencies";
import { rootId } from "../../models/definitions";
import type { Context } from "../../query/context";
import { asText } from "../../query/projection";
import { withIds } from "../../query/sample";
import { Select } from "../../query/select";
import { store } from "../../store";
import { addedOrRemovedIn, groupChanges, groupOfTotal, referencesFollowed, staleBy } from "./stale";

/** Keeps stored totals right, in the writer's transaction. */

/** Works a total out for some records and stores it. Gives the ids of those where it changed. */
export async function recompute(
  context: Context,
  { model, field, body }: Total,
  ids: string[],
): Promise<string[]> {
  const slot = context.catalog.definitions.totals?.[field.id]?.slot;
  if (slot === undefined || ids.length === 0) return [];
  // Locks in a separate statement, so that the next statement sees what the lock's previous holder committed.
  const locked = await store.lock(context.db, model, [...new Set(ids)], "update");
  const select = new Select(context, model);
  const value = select.value(asText(body));
  const values = sql`SELECT ${select.id}, ${value} AS value FROM ${select.from} WHERE ${withIds([...locked.keys()])(select)}`;
  return store.keepTotals(context.db, model, slot, values);
}

/** Stores the totals of new records, which locks no others. Long work does so early, to keep its end short. */
export async function totalNewRecords(context: Context, changes: Change[]): Promise<void> {
  const groups = groupChanges(changes.filter(({ action }) => action === "create"));
  for (const total of totalsOf(context.catalog)) {
    await recompute(context, total, addedOrRemovedIn(rootId(total.model), groups));
  }
}

/** Totals are in the order of their dependencies, so each sees what has changed in those before it. */
export const storedTotals: Subscriber = {
  locksRelated: true,
  fieldsOnDelete: (catalog, model) => referencesFollowed(totalsOf(catalog), model),

  async receive(context, { changes, totals }) {
    const { catalog } = context;
    const groups = groupChanges(changes);
    for (const total of totalsOf(catalog)) {
      const { model, field, reads } = total;
      const stale = await staleBy(context, reads, groups);
      // A new record needs its totals whatever they read.
      const ids = await recompute(context, total, [...addedOrRemovedIn(rootId(model), groups), ...stale]);
      if (ids.length === 0) continue;
      totals.push({ model, field, ids });
      groups.push(groupOfTotal({ model, field, ids }));
    }
  },
};

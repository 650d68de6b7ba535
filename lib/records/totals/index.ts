import { sql } from "../../db/sql";
import { type Total, totalsOf } from "../../formula/dependencies";
import { rootId } from "../../models/definitions";
import type { Context } from "../../query/context";
import { asText } from "../../query/projection";
import { withIds } from "../../query/sample";
import { Select } from "../../query/select";
import { store } from "../../store";
import type { WriteContext } from "../context";
import { arrivalsIn, isWatched, staleBy } from "./stale";

/** Keeps stored totals right, in the writer's transaction. */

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
  const { catalog, written, postponed } = context;
  for (const total of totalsOf(catalog)) {
    const table = rootId(total.model);
    const stale = await staleBy(context, total.reads, written);
    const mayWait = postponed && !isWatched(catalog, total);
    const due = mayWait ? await postponed.postpone(context, total, stale) : stale;
    // A new record needs its totals whatever they read.
    const ids = await recompute(context, total, [...arrivalsIn(table, written), ...due]);
    if (ids.length > 0) {
      written.push({ table, ids, fields: new Set([total.field.id]), formerTargets: new Map() });
    }
  }
}

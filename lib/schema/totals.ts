import { createHash } from "node:crypto";
import { totalsOf } from "../formula/dependencies";
import type { Backfill } from "../jobs/queue";
import type { Catalog } from "../models/catalog";
import type { StoredTotal } from "../models/definitions";
import type { Context } from "../query/context";
import { asText } from "../query/projection";
import { Select } from "../query/select";

/**
 * Gives each total of the new definitions its slot. A total means what its SQL says, so it keeps its slot,
 * and the values in it, exactly when that is unchanged and it reads no root model that the change has `rewritten`.
 * Gives those that older records lack.
 */
export function placeTotals(before: Catalog, after: Context, rewritten = new Set<number>()): Backfill[] {
  const { definitions } = after.catalog;
  const placed: Record<number, StoredTotal> = (definitions.totals = {});
  const wasKept = new Set(totalsOf(before).map(({ field }) => field.id));
  return totalsOf(after.catalog).flatMap(({ model, field, body, reads }) => {
    const select = new Select(after, model);
    const signature = createHash("sha256")
      .update(select.value(asText(body)).text)
      .update(select.from.text)
      .digest("base64url");
    // While its formula was broken, no save kept it up to date.
    const isUpToDate = wasKept.has(field.id) && !reads.some(({ table }) => rewritten.has(table));
    const old = isUpToDate ? before.definitions.totals?.[field.id] : undefined;
    const slot = old?.signature === signature ? old.slot : (definitions.lastId += 1);
    placed[field.id] = { slot, signature };
    return slot !== old?.slot && before.findModel(model.id) ? { field: field.id, slot } : [];
  });
}

import type { Total } from "../../formula/dependencies";
import { type Context, unrestricted } from "../../query/context";
import { store } from "../../store";
import { recompute } from ".";

const MOST_NOTED = 200_000;
const BATCH = 2_000;

/**
 * A transaction with many batches would recompute the same parents' totals repeatedly, leaving a dead row each time. So
 * from the second time, a total is cleared instead, and computed on read until `settle` stores it.
 */
export class PostponedTotals {
  private readonly noted = new Map<Total, { seen: Set<string>; owed: Set<string> }>();

  /** Gives those of the records whose total should be worked out now. */
  async postpone({ db, catalog }: Context, total: Total, ids: string[]): Promise<string[]> {
    const { seen, owed } = this.noted.get(total) ?? { seen: new Set(), owed: new Set() };
    this.noted.set(total, { seen, owed });
    const stale = [...new Set(ids)];
    const [fresh, again] = [stale.filter((id) => !seen.has(id)), stale.filter((id) => seen.has(id))];
    for (const id of fresh) seen.add(id);
    for (const id of again) owed.add(id);
    const slot = catalog.definitions.totals?.[total.field.id]?.slot;
    if (slot !== undefined && again.length > 0) {
      await store.lock(db, total.model, again, "update");
      await store.forgetTotals(db, total.model, slot, again);
    }
    return fresh;
  }

  /** Whether it is time to call `settle`, so that memory does not grow with the transaction. */
  get isFull(): boolean {
    return [...this.noted.values()].some(({ seen }) => seen.size >= MOST_NOTED);
  }

  /** Call it before the transaction commits, and outside any savepoint that may yet be rolled back. */
  async settle(context: Context): Promise<void> {
    for (const [total, { owed }] of this.noted) {
      for (const ids = [...owed]; ids.length > 0;) {
        await recompute(unrestricted(context), total, ids.splice(-BATCH));
      }
    }
    this.noted.clear();
  }
}

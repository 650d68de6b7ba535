import { batchesOf } from "../../batches";
import type { Subscriber } from "../../events/subscriber";
import { rootId } from "../../models/definitions";
import { databaseTime } from "../../store/operation";
import type { FinishContext } from "../context";
import { addedOrRemovedIn, groupChanges, groupOfTotal, referencesFollowed, staleBy } from "../totals/stale";
import { timedAutomations } from "./moments";
import { setTimers } from "./set";

const SET_AT_ONCE = 5_000;

/**
 * Keeps the timers of `at` automations right, in the writer's transaction. A timer appears with the commit and waits
 * until it has fired, so no moment is missed, however long the write took.
 */
export const recordTimers: Subscriber<FinishContext> = {
  locksRelated: true,
  fieldsOnDelete: (catalog, model) => referencesFollowed(timedAutomations(catalog), model),

  async receive(context, { changes, totals }) {
    const { db, catalog } = context;
    const automations = timedAutomations(catalog);
    if (automations.length === 0) return;
    const groups = [...groupChanges(changes), ...totals.map(groupOfTotal)];
    for (const timed of automations) {
      const moved = await staleBy(context, timed.reads, groups);
      const ids = [...new Set([...addedOrRemovedIn(rootId(timed.model), groups), ...moved])];
      const where = { automation: timed.automation.id };
      const schedule = ids.length > 0 && (await db.schedule.findUnique({ where }));
      if (!schedule) continue;
      const after = context.automator?.isOff ? new Date(await databaseTime(db)) : undefined;
      for (const batch of batchesOf(ids, () => 0, SET_AT_ONCE)) {
        await setTimers(context, timed, schedule, batch, { after });
      }
    }
  },
};

import type { ChangeBatch } from "../../events/change";
import type { RefusalStatus } from "../../problems";
import { refuseDeferredFaults } from "../adopted/faults";
import type { WriteContext } from "../context";
import { checkScopes } from "../grants/after-write";
import { checkKeptInScope } from "../grants/indirect-changes";
import { touchOwners } from "../owned/touch-owners";
import { totalNewRecords } from "../totals";
import type { PendingRecord } from "./pending";
import { subscribersOf } from "./subscribers";

/** The last phase of every write: hands its changes to the subscribers, and checks the grants on the result. */
export async function finishWrites(
  context: WriteContext,
  staged: PendingRecord[] = [],
  refusalStatus: RefusalStatus = 422,
): Promise<void> {
  await refuseDeferredFaults(context, staged);
  const { postponed, changes } = context;
  if (!postponed?.hasOwners) await touchOwners(context);
  if (postponed) await totalNewRecords(context, changes);
  const batch: ChangeBatch = { changes: [...changes], totals: [] };
  for (const subscriber of changes.length > 0 ? subscribersOf(context) : []) {
    if (postponed && subscriber.locksRelated) continue;
    await subscriber.receive({ ...context, staged, refusalStatus }, batch);
  }
  if (changes.length > 0) await context.ownSubscriber?.receive(context, batch);
  await checkScopes(context, staged);
  await checkKeptInScope(context);
  postponed?.keep(context);
  changes.length = 0;
}

import type { ChangeBatch } from "../../events/change";
import type { RefusalStatus } from "../../problems";
import { refuseDeferredFaults } from "../adopted/faults";
import type { WriteContext } from "../context";
import { checkScopes } from "../grants/after-write";
import { checkKeptInScope } from "../grants/indirect-changes";
import { touchOwners } from "../owned/touch-owners";
import type { PendingRecord } from "./pending";
import { subscribers } from "./subscribers";

/** The last phase of every write: hands its changes to the subscribers, and checks the grants on the result. */
export async function finishWrites(
  context: WriteContext,
  staged: PendingRecord[] = [],
  refusalStatus: RefusalStatus = 422,
): Promise<void> {
  await refuseDeferredFaults(context, staged);
  await touchOwners(context);
  const batch: ChangeBatch = { changes: context.changes.splice(0), totals: [] };
  for (const subscriber of batch.changes.length > 0 ? subscribers : []) {
    await subscriber.receive({ ...context, staged, refusalStatus }, batch);
  }
  await checkScopes(context, staged);
  await checkKeptInScope(context);
}

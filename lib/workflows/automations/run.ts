import type { OwnedAutomation } from "../../models/catalog";
import type { WriteContext } from "../../records/context";
import { readOld } from "../runner";
import type { Run } from "../steps/step-type";
import { OperationAutomator } from "./automator";
import { AutomationBatch, idsOf } from "./batch";
import { checkedAutomation } from "./checked";
import { AutomationRefused } from "./refusals";

/**
 * Runs a scheduled automation on those of a batch of locked records that meet its `when`, and gives their ids. It also
 * runs what that sets off, and logs the run. A refusal is an `AutomationRefused`, which is logged as a failure of this
 * automation if it ends the write. A caller that catches it passes its `run` and `causes` to `logRun`.
 */
export async function runAutomation(
  writer: WriteContext,
  owned: OwnedAutomation,
  ids: string[],
): Promise<string[]> {
  if (ids.length === 0) return [];
  const automator = new OperationAutomator(false);
  const context = { ...writer, automator };
  const checked = checkedAutomation(context.catalog, owned);
  const [trigger, olds] = [
    owned.automation.at ? "at" : "every",
    await readOld(context, checked, ids),
  ] as const;
  const runs = ids.map((id): Run => ({
    id,
    trigger,
    variables: new Map(Object.entries(olds.get(id) ?? {})),
  }));
  const batch = new AutomationBatch(context, checked, runs);
  const chain = { depth: 1, automations: [owned.automation.id] };
  try {
    const done = await batch.perform((some) => batch.meeting(some), { agenda: automator.agenda, chain });
    await automator.run(context, { isDryRun: false });
    return idsOf(done);
  } catch (error) {
    if (!(error instanceof AutomationRefused)) throw error;
    throw new AutomationRefused(error.status, error.problems, batch.logged(runs), error.causes);
  }
}

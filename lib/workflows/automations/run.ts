import { named } from "../../i18n/text";
import type { OwnedAutomation } from "../../models/catalog";
import { refusal } from "../../problems";
import type { WriteContext } from "../../records/context";
import { runsMeeting, runSteps } from "../runner";
import type { Run } from "../steps/step-type";
import { checkedAutomation } from "./checked";

/**
 * Runs a scheduled automation on those of a batch of locked records that meet its `when`, and gives their ids. It logs
 * the run. A step that is refused throws a `Refusal` that names the automation.
 */
export async function runAutomation(
  context: WriteContext,
  owned: OwnedAutomation,
  ids: string[],
): Promise<string[]> {
  const checked = checkedAutomation(context.catalog, owned);
  if (!checked.steps) throw refusal(409, "action_broken", { action: named(owned.automation) });
  const all = ids.map((id): Run => ({ id, variables: new Map() }));
  const ran: string[] = [];
  for (const together of checked.footprint.areRunsIndependent ? [all] : all.map((run) => [run])) {
    const runs = await runsMeeting(context, checked, together, checked.when);
    await runSteps(context, checked, runs);
    ran.push(...runs.map(({ id }) => id));
  }
  return ran;
}

import { named } from "../../i18n/text";
import type { Model } from "../../models/definitions";
import { refusal } from "../../problems";
import { withIds } from "../../query/sample";
import type { ActionCall, Created } from "../../records/write/hooks";
import type { WriteContext } from "../../records/context";
import { lockRecord } from "../../records/grants/authorize";
import { readStored } from "../../records/read/stored";
import { runSteps, StepRefused } from "../runner";
import { grantedAction, requireReady } from "./access";
import { stepsOf } from "./checked";
import { readInputs, startRuns } from "./inputs";

/** Runs an action as a part of another write, for `records.run`. That write runs the automations, and has the undo. */
export async function runNestedAction(
  context: WriteContext,
  model: Model,
  { id, action, input }: ActionCall,
): Promise<Created[]> {
  await lockRecord(context, "read", model, id);
  const [stored] = await readStored(context, model, { fields: [], where: withIds([id]) });
  const owned = grantedAction(context, stored?.model ?? model, action);
  await requireReady(context, owned, [id]);
  const checked = stepsOf(context.catalog, owned);
  if (!checked.steps) throw refusal(409, "action_broken", { action: named(owned.action) });
  const shared = await readInputs(context, owned, input);
  return runSteps(context, checked, await startRuns(context, owned, [id], shared), shared).catch(
    (error: unknown) => Promise.reject(error instanceof StepRefused ? error.refusal : error),
  );
}

import { rightsOf } from "../../access/rights";
import { inEvery } from "../../access/scope";
import { allOf, sql } from "../../db/sql";
import { named } from "../../i18n/text";
import type { OwnedAction } from "../../models/catalog";
import type { Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { type ProblemCode, Refusal, refusal } from "../../problems";
import type { Context } from "../../query/context";
import { sampleObstacles, selectFew, selectIds, withIds } from "../../query/sample";
import type { Where } from "../../query/select";
import { isReadyFor } from "../../records/read/actions";

/** Who may run an action, and on which records. */

/** One of a model's actions, which the actor may run on at least some record. */
export function grantedAction(context: Context, model: Model, key: string): OwnedAction {
  const granted = rightsOf(context).runnable(model);
  const owned = context.catalog.actionsOf(model).find(({ action }) => action.key === key);
  const known = granted.map((action) => action.key);
  if (!owned) throw refusal(404, "unknown_action", unknownName(key, known));
  if (!granted.includes(owned.action)) {
    throw refusal(403, "action_not_allowed", { action: named(owned.action), count: 0 });
  }
  return owned;
}

/** Refuses if any of the records fails a test, and names the first few that the actor may read. */
async function refuseUnless(
  context: Context,
  { model, action }: OwnedAction,
  ids: string[],
  { passes, status, code }: { passes: Where; status: 403 | 409; code: ProblemCode },
): Promise<void> {
  const select = selectFew(context, model, ids);
  const failing = await selectIds(select, allOf([select.hasId(ids), sql`(${passes(select)}) IS NOT TRUE`]));
  if (failing.length === 0) return;
  const records = (await sampleObstacles(context, model, withIds(failing)))?.records;
  throw new Refusal(status, [
    { path: "", code, params: { action: named(action), count: failing.length }, records },
  ]);
}

/** Refuses unless a grant lets the actor read each of the records, and run the action on it. */
export async function authorizeRun(context: Context, owned: OwnedAction, ids: string[]): Promise<void> {
  const rights = rightsOf(context);
  const scope = inEvery([rights.rows("read", owned.model), rights.running(owned.model, owned.action)]);
  if (scope === true) return;
  const passes: Where = (select) => select.test(scope) ?? sql`true`;
  await refuseUnless(context, owned, ids, { passes, status: 403, code: "action_not_allowed" });
}

/** Call it once the records are locked, so that of two people who act at once, the second sees what the first did. */
export function requireReady(context: Context, owned: OwnedAction, ids: string[]): Promise<void> {
  const passes: Where = (select) => isReadyFor(select, owned);
  return refuseUnless(context, owned, ids, { passes, status: 409, code: "action_not_now" });
}

import { rightsOf } from "../../access/rights";
import { allOf } from "../../db/sql";
import { named } from "../../i18n/text";
import type { Model } from "../../models/definitions";
import { type Problem, quotable, Refusal, refusal, refuseIfAny } from "../../problems";
import { asSeen, type Context } from "../../query/context";
import { sampleRecords, withIds } from "../../query/sample";
import { Select, type Where } from "../../query/select";
import { withUserValues } from "../../query/user-values";
import { store } from "../../store";
import { lockOwners } from "../owned/owners";
import { permitted } from "../grants/permits";
import { checkSelection, type Selection } from "../read/selection";
import { announceIfLong } from "./batches";

/** Selects the records for a bulk change. A missing or malformed selection must never be read as "all". */

export type BulkAction = "update" | "delete";

export interface Targets extends Selection {
  /** For `run`, the caller checks the grants. */
  action: BulkAction | "run";
  /** How many the user agreed to. More may have come to match since they were counted. */
  maxCount?: number;
}

/** Refuses a request that names no records, or that no grant could allow. */
export async function checkTargets(
  context: Context,
  model: Model,
  { action, ids, filter, search, except }: Targets,
): Promise<Where> {
  const rights = rightsOf(context);
  rights.authorize("read", model);
  if (action !== "run" && !context.catalog.family(model).some((member) => rights.may(action, member))) {
    rights.authorize(action, model);
  }
  if (ids ? (filter ?? search ?? except) !== undefined : !filter?.trim()) {
    throw refusal(400, "bulk_targets", {}, "filter");
  }
  if (ids) return withIds(ids);
  const problems: Problem[] = [];
  const { where } = await checkSelection(context, model, { filter, search, except }, problems);
  refuseIfAny(400, problems);
  return where;
}

/** In order, those that the actor may read. */
async function findIds(context: Context, model: Model, where: Where): Promise<string[]> {
  const select = new Select(await withUserValues(asSeen(context), model), model);
  const condition = where(select);
  const rows = await context.db.$queryRaw<{ id: string }[]>`
    SELECT ${select.id}::text FROM ${select.from} WHERE ${condition} ORDER BY ${select.id}`;
  return rows.map(({ id }) => id);
}

async function refuseBarred(
  context: Context,
  model: Model,
  action: BulkAction,
  ids: string[],
): Promise<void> {
  const allowed = await permitted(context, model, ids, (permit) => permit.may(action));
  const barred = ids.filter((id) => !allowed.has(id));
  if (barred.length === 0) return;
  const { count, records } = await sampleRecords(context, model, withIds(barred));
  throw new Refusal(403, [{ path: "", code: "bulk_not_allowed", params: { action, count }, records }]);
}

/** Locks the records. One that stopped matching while its lock was awaited is left out. */
export async function lockTargets(
  context: Context,
  model: Model,
  where: Where,
  targets: Targets,
): Promise<string[]> {
  const found = await findIds(context, model, where);
  if (found.length > (targets.maxCount ?? Infinity)) {
    throw refusal(409, "bulk_more_match", { count: found.length }, "maxCount");
  }
  await announceIfLong(context, model, found);
  await lockOwners(context, model, { ids: found });
  await store.lock(context.db, model, found, targets.action === "delete" ? "delete" : "update");
  const ids = await findIds(context, model, (select) => allOf([select.hasId(found), where(select)]));
  const held = new Set(ids);
  const missing = targets.ids?.find((id) => !held.has(id));
  if (missing !== undefined) {
    throw refusal(404, "bulk_no_such_record", { model: named(model), id: quotable(missing) }, "ids");
  }
  if (targets.action !== "run") await refuseBarred(context, model, targets.action, ids);
  return ids;
}

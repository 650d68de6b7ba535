import { sql } from "../../db/sql";
import type { Model } from "../../models/definitions";
import { siteWideId } from "../../models/tables";
import { instant } from "../../query/from";
import { selectIds } from "../../query/sample";
import { Select } from "../../query/select";
import { store } from "../../store";
import type { WriteContext } from "../context";
import { checkConditions } from "../checks/validate";
import { applyUpdateFormulas } from "../write/defaults/update-formulas";
import { PendingRecord, refuseProblems } from "../write/pending";
import { writePending } from "../write/persist";
import { touchRecords } from "../write/store-writes";
import { idsByModel, noteOwners } from "./owners";

/** Leaves out the records that an earlier batch of the same operation has given a version. */
async function withoutVersion(context: WriteContext, model: Model, ids: string[]): Promise<string[]> {
  const timestamp = instant(await context.operation.timestamp(context.db));
  const select = new Select(context, model);
  const isOlder = sql`${store.stamp("_updated_at", select.source.alias)} IS DISTINCT FROM ${timestamp}`;
  return selectIds(select, sql`${select.hasId(ids)} AND ${isOlder}`);
}

/** An adopted row's stamps are its application's, and say when the row itself changed. */
async function touch(context: WriteContext, model: Model, ids: string[]): Promise<void> {
  if (model.table || !model.fields.some(({ formulas }) => formulas.updateFormula)) {
    return touchRecords(context, model, ids);
  }
  const records = ids.map((id) => new PendingRecord(context.catalog, model, id));
  // The stored totals do not count this operation's children yet.
  const view = { ...context, unsaved: { patches: records, removals: [] } };
  await applyUpdateFormulas(view, model, records);
  const stamped = records.filter(({ isChanged }) => isChanged);
  await checkConditions(view, model, stamped);
  refuseProblems(422, records);
  await writePending(context, model, stamped);
  const others = records.filter(({ isChanged }) => !isChanged).map(({ id }) => String(id));
  if (others.length > 0) await touchRecords(context, model, others);
}

/** Gives a version to each owner of a written child or link that has not had one in this operation. */
export async function touchOwners(context: WriteContext): Promise<void> {
  const { owners, changes } = context;
  if (owners.size === 0) return;
  const versioned = new Set(changes.map(({ model, id }) => siteWideId(model, id)));
  const waiting = (): Map<Model, string[]> =>
    idsByModel([...owners].flatMap(([id, owner]) => (versioned.has(id) ? [] : owner)));
  // The record whose links changed may itself be a line.
  for (const [model, ids] of waiting()) await noteOwners(context, model, { ids });
  for (const [model, candidates] of waiting()) {
    const ids = await withoutVersion(context, model, candidates);
    if (ids.length > 0) await touch(context, model, ids);
  }
  owners.clear();
}

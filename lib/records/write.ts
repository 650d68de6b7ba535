import { type Actor, authorize } from "../access/actor";
import { named } from "../i18n/text";
import type { Model } from "../models/definitions";
import { refusal } from "../problems";
import { store } from "../store";
import { type WriteContext, writing } from "./context";
import { fillDefaults, giveNumbers } from "./defaults";
import { PendingRecord, refuseProblems } from "./pending";
import { readRecord } from "./read";
import type { RecordData, Values } from "./record";
import { reconcile } from "./stored";
import { checkConditions, holdTargets } from "./validate";

/** The write path. It takes a batch, and a single save is a batch of one. */

export interface Change {
  /** Absent for a new record. */
  id?: string;
  version?: number;
  values: Values;
}

export async function writePending(
  context: WriteContext,
  model: Model,
  batch: PendingRecord[],
): Promise<string[]> {
  const added = batch.filter(({ id }) => id === null);
  const changed = batch.filter(({ id, values }) => id !== null && values.size > 0);
  try {
    if (changed.length > 0) await store.update(context, model, changed);
    const newIds = (added.length > 0 ? await store.insert(context, model, added) : []).values();
    return batch.map(({ id }) => id ?? String(newIds.next().value));
  } catch (error) {
    const broken = store.violation(error, model);
    if (broken === "singleton") throw refusal(422, "singleton_exists", { model: named(model) });
    throw broken ? refusal(422, "duplicate", { field: named(broken) }, broken.key) : error;
  }
}

/** Saves all the changes or none, and gives the records' ids in the same order. */
export async function save(context: WriteContext, model: Model, changes: Change[]): Promise<string[]> {
  for (const { id } of changes) authorize(context.actor, id === undefined ? "create" : "update", model);
  const entries = changes.map(({ id, version, values }) => ({
    id,
    version,
    record: new PendingRecord(context.catalog, model, id ?? null).accept(values, { readOnly: "refuse" }),
  }));
  const batch = entries.map(({ record }) => record);

  const edits = entries.flatMap(({ id, ...entry }) => (id === undefined ? [] : { id, ...entry }));
  const collisions = await reconcile(context, model, edits);
  for (const [record, field] of collisions) {
    if (field) record.refuse(field, "edit_conflict");
    else record.problems.push({ path: "version", code: "unknown_version" });
  }
  if (collisions.length > 0) refuseProblems(409, batch);

  await giveNumbers(context, model, batch);
  await fillDefaults(context, model, batch);
  await holdTargets(context, model, batch);
  await checkConditions(context, model, batch);
  refuseProblems(422, batch);
  return writePending(context, model, batch);
}

export function saveRecord(actor: Actor, modelKey: string, change: Change): Promise<RecordData> {
  return writing(actor, async (context) => {
    const model = context.catalog.model(modelKey);
    const [id = ""] = await save(context, model, [change]);
    return readRecord(context, model, id);
  });
}

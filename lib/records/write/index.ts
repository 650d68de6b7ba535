import type { Actor } from "../../access/actor";
import type { Sql } from "../../db/sql";
import type { Locale } from "../../i18n/locale";
import { named, pluralOf } from "../../i18n/text";
import { type Model } from "../../models/definitions";
import { aboutRecords, Refusal } from "../../problems";
import { obstacle, sampleObstacles } from "../../query/sample";
import type { Select } from "../../query/select";
import { attachFiles, checkFiles } from "./attachments";
import { Changeset } from "./stage/changeset";
import { writePending } from "./persist";
import { type WriteContext, writing } from "../context";
import { completeValues, giveNumbers } from "./defaults";
import { refreshDefaults } from "./defaults/refresh";
import { removeRecords } from "../operations/delete";
import { finishOperation } from "./finish";
import { holdLinkOwners } from "./stage/link-owners";
import { lockOwners } from "../owned/owners";
import { byModel, type PendingRecord, refuseProblems } from "./pending";
import { readBack } from "../read";
import type { Change, RecordData } from "../record";
import { reconcile } from "./reconcile";
import { guardLinkOwners, keepInScope } from "../grants/indirect-changes";
import { checkConditions, holdTargets } from "../checks/validate";

/** The write path. It takes a batch, and a single save is a batch of one. */

/** A record cannot become a subtype that some reference to it does not take. */
async function checkReferrers(
  context: WriteContext,
  { id, model: becomes, place }: PendingRecord,
): Promise<void> {
  for (const { model, field } of context.catalog.referencesTo(becomes)) {
    if (context.catalog.canPointTo(field, becomes)) continue;
    const refers = (select: Select): Sql => select.refersTo(field, [String(id)]);
    const sample = await sampleObstacles(context, model, refers);
    if (!sample) continue;
    const params = {
      ...aboutRecords(sample),
      models: (locale: Locale) => pluralOf(model, locale),
      field: named(field),
      model: named(becomes),
    };
    const records = model.isLink ? [] : sample.records;
    throw new Refusal(409, [
      obstacle(sample, { path: `${place.path}model`, code: "subtype_restricted", params, records }),
    ]);
  }
}

/** A table's new row must be stored before what points to it, and that is the order in which they were staged. */
function inWritingOrder(records: PendingRecord[]): [Model, PendingRecord[]][] {
  if (!records.some(({ isNew, model }) => isNew && model.table)) return [...byModel(records)];
  const runs: [Model, PendingRecord[]][] = [];
  for (const record of records) {
    if (runs.at(-1)?.[0] !== record.model) runs.push([record.model, []]);
    runs.at(-1)?.[1].push(record);
  }
  return runs;
}

/** Saves everything in a changeset, or nothing. */
export async function saveChangeset(context: WriteContext, changeset: Changeset): Promise<void> {
  const { records, view } = changeset;
  const batches = [...byModel(records)];

  for (const [subtype, batch] of batches) {
    await lockOwners(context, subtype, { patches: batch.filter(({ parent }) => !parent) });
    await holdLinkOwners(context, subtype, batch);
  }
  for (const [subtype, batch] of byModel([...changeset.parents])) {
    await keepInScope(
      context,
      subtype,
      batch.map(({ id }) => String(id)),
    );
  }
  // Removed first, so that a row's unique values are free for the one that replaces it.
  await removeRecords(context, changeset.removals, records);
  for (const [subtype, batch] of batches) {
    await giveNumbers(context, subtype, batch);
    await completeValues(view, subtype, batch);
  }
  for (const [subtype, batch] of batches) await reconcile(context, subtype, batch);
  if (records.some(({ hasCollided }) => hasCollided)) refuseProblems(409, records);

  for (const [subtype, batch] of batches) await holdTargets(context, subtype, batch, records);
  for (const [subtype, batch] of batches) await checkFiles(context, subtype, batch);
  for (const [subtype, batch] of batches) await checkConditions(view, subtype, batch);
  refuseProblems(422, records);
  for (const [subtype, batch] of byModel(records.filter(({ comesAlong }) => !comesAlong))) {
    await guardLinkOwners(context, subtype, batch);
  }

  for (const [subtype, batch] of inWritingOrder(records)) await writePending(context, subtype, batch);
  for (const [subtype, batch] of batches) await attachFiles(context, subtype, batch);
  for (const record of records.filter(({ was }) => was)) await checkReferrers(context, record);
  await finishOperation(context, records);
}

/** Saves all the changes, with their children and links, or none. Gives the records' ids in the same order. */
export async function save(context: WriteContext, model: Model, changes: Change[]): Promise<string[]> {
  const changeset = new Changeset(context, "save");
  const asked = await changeset.stage(model, changes, (index) => ({
    path: "",
    index: changes.length > 1 ? index : undefined,
  }));
  if (changes.some((change) => change.refreshDefaults)) await refreshDefaults(changeset);
  await saveChangeset(context, changeset);
  return asked.map(({ id }) => String(id));
}

export function saveRecord(
  actor: Actor,
  modelKey: string,
  change: Change,
  shape?: { mostLinks?: number },
): Promise<RecordData> {
  return writing(actor, async (context) => {
    const model = context.catalog.model(modelKey);
    const [id = ""] = await save(context, model, [change]);
    return readBack(context, context.catalog.rootOf(model), id, shape);
  });
}

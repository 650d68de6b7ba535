import type { Actor } from "../../access/actor";
import { type Model } from "../../models/definitions";
import { store } from "../../store";
import { answerWith } from "./answer";
import { attachFiles, checkFiles } from "./attachments";
import { Changeset } from "./stage/changeset";
import { writePending } from "./persist";
import { type WriteContext, writing } from "../context";
import { completeValues } from "./defaults";
import { refreshDefaults } from "./defaults/refresh";
import { applyUpdateFormulas } from "./defaults/update-formulas";
import { numberDueRecords, numberNewRecords } from "./numbers";
import { removeRecords } from "../operations/delete";
import { finishWrites } from "./finish";
import { lockLinkOwners } from "./stage/link-owners";
import { lockOwners } from "../owned/owners";
import { byModel, type PendingRecord, refuseProblems } from "./pending";
import type { RecordInput, RecordData } from "../record";
import { reconcile } from "./reconcile";
import { guardLinkOwners, keepInScope } from "../grants/indirect-changes";
import { checkConditions, lockTargets } from "../checks/validate";
import { checkCurrencies } from "../checks/currencies";
import { refuseReadOnlyLinks } from "../checks/read-only";
import { LockGuard } from "../locked/guard";
import { checkReferrers } from "../checks/subtype-change";
import { runHooks } from "./hooks";

/** The write path. It takes a batch, and a single save is a batch of one. */

/** An adopted table's new row must be stored before the records that point to it. Staging order guarantees that. */
function inWritingOrder(
  { catalog, trading }: WriteContext,
  records: PendingRecord[],
): [Model, PendingRecord[]][] {
  if (!records.some(({ isNew, model }) => isNew && store.traits(model).assignsIds)) {
    if (!trading) return [...byModel(records)];
    // Subtypes share their root's unique fields, so the records that trade values are written in one statement.
    const roots = new Set(records.map(({ model }) => catalog.rootOf(model)));
    return [...roots].map((root) => [root, records.filter(({ model }) => catalog.isA(model, root))]);
  }
  const runs: [Model, PendingRecord[]][] = [];
  for (const record of records) {
    if (runs.at(-1)?.[0] !== record.model) runs.push([record.model, []]);
    runs.at(-1)?.[1].push(record);
  }
  return runs;
}

/** Locks owners before their lines and links. Every writer locks in this order. */
async function lock(context: WriteContext, { records, parents }: Changeset): Promise<void> {
  for (const [model, batch] of byModel(records)) {
    await lockOwners(context, model, { patches: batch.filter(({ parent }) => !parent) });
    await lockLinkOwners(context, model, batch);
  }
  for (const [model, batch] of byModel([...parents])) {
    const ids = batch.map(({ id }) => String(id));
    await keepInScope(context, model, ids);
  }
}

/** Gives numbers, defaults and slugs, and carries out what was typed into computed fields. */
async function complete(context: WriteContext, { records, view }: Changeset): Promise<void> {
  for (const [model, batch] of byModel(records)) {
    await numberNewRecords(context, model, batch);
    await completeValues(view, model, batch);
  }
}

/** Drops what is stored already, and refuses an edit of what someone else has changed since the editor began. */
async function detectConflicts(context: WriteContext, { records }: Changeset): Promise<void> {
  for (const [model, batch] of byModel(records)) await reconcile(context, model, batch);
  if (records.some(({ hasConflict }) => hasConflict)) refuseProblems(409, records);
}

/** Works out the update formulas of the records that really change. */
async function stamp({ records, view }: Changeset): Promise<void> {
  const edits = records.filter(({ isNew, isChanged }) => !isNew && isChanged);
  for (const [model, batch] of byModel(edits)) await applyUpdateFormulas(view, model, batch);
}

/** Runs the `beforeSave` hooks, which may give a record another owner. */
async function hook(context: WriteContext, changeset: Changeset, guard: LockGuard): Promise<void> {
  const changed = await runHooks(context, changeset);
  if (changed.length === 0) return;
  await lock(context, changeset);
  await guard.judge(changed);
}

/** Reports all the problems of all the records at once. */
async function validate(
  context: WriteContext,
  { records, view }: Changeset,
  guard: LockGuard,
): Promise<void> {
  const batches = byModel(records);
  for (const [model, batch] of batches) await lockTargets(context, model, batch, records);
  // After the targets, because one that the actor may not read must seem not to exist.
  await guard.refuseEdits(records);
  for (const [model, batch] of batches) await checkFiles(context, model, batch);
  for (const [model, batch] of batches) await checkCurrencies(view, model, batch);
  for (const [model, batch] of batches) await checkConditions(view, model, batch);
  refuseProblems(422, records);
}

/** Each record was authorized when it was staged. A link also changes the record that has the many-to-many. */
async function authorizeLinks(context: WriteContext, { records }: Changeset): Promise<void> {
  for (const [model, batch] of byModel(records.filter(({ isCascaded }) => !isCascaded))) {
    await guardLinkOwners(context, model, batch);
    await refuseReadOnlyLinks(context, model, batch);
  }
}

async function persist(context: WriteContext, { records }: Changeset): Promise<void> {
  for (const [model, batch] of inWritingOrder(context, records)) await writePending(context, model, batch);
  for (const [model, batch] of byModel(records)) await attachFiles(context, model, batch);
  for (const record of records.filter(({ was }) => was)) await checkReferrers(context, record);
}

/** Saves everything that has been staged, or nothing. */
export async function saveChangeset(context: WriteContext, changeset: Changeset): Promise<void> {
  const guard = new LockGuard(context);
  await lock(context, changeset);
  await guard.judge(changeset.records);
  // Removed first, so that a row's unique values are free for the one that replaces it.
  await removeRecords(context, changeset.removals, changeset.records, guard);
  await complete(context, changeset);
  await detectConflicts(context, changeset);
  await stamp(changeset);
  await hook(context, changeset, guard);
  await numberDueRecords(context, changeset);
  await validate(context, changeset, guard);
  await authorizeLinks(context, changeset);
  await persist(context, changeset);
  await finishWrites(context, changeset.records);
  guard.remember(changeset.records);
}

/** Saves all the changes, with their children and links, or none. Gives the records' ids in the same order. */
export async function save(context: WriteContext, model: Model, inputs: RecordInput[]): Promise<string[]> {
  const changeset = new Changeset(context, "save");
  const asked = await changeset.stage(model, inputs, (index) => ({
    path: "",
    index: inputs.length > 1 ? index : undefined,
  }));
  if (inputs.some((input) => input.refreshDefaults)) await refreshDefaults(changeset);
  await saveChangeset(context, changeset);
  return asked.map(({ id }) => String(id));
}

export function saveRecord(
  actor: Actor,
  modelKey: string,
  input: RecordInput,
  shape?: { mostLinks?: number },
): Promise<RecordData> {
  return writing(
    actor,
    async (context) => {
      const model = context.catalog.model(modelKey);
      const [id = ""] = await save(context, model, [input]);
      return answerWith(context, context.catalog.rootOf(model), id, shape);
    },
    { model: modelKey },
  );
}

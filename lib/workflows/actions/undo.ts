import { type Actor, withFullRights } from "../../access/actor";
import { readableModel, rightsOf } from "../../access/rights";
import { beginLongWork } from "../../db/locks/long-work";
import { usesRoot } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import type { Catalog } from "../../models/catalog";
import type { Model } from "../../models/definitions";
import { canBeLocked } from "../../models/record-locks";
import { type Problem, Refusal, refusal } from "../../problems";
import { withIds } from "../../query/sample";
import { isConvertedSince } from "../../records/bulk/undo";
import { beginOperation, type WriteContext, writing } from "../../records/context";
import { lastVersionsCausedBy } from "../../records/history/via";
import { asOneWrite } from "../../records/locked/guard";
import { lockTrash } from "../../records/operations/trash";
import { lockOwners } from "../../records/owned/owners";
import { readStored } from "../../records/read/stored";
import { tryBatch } from "../../records/write/savepoints";
import { store } from "../../store";
import { authorizeRun, grantedAction } from "./access";
import { type Journal, outlineOf, subjectsIn, type Written, writtenIn } from "./journal";
import { asKnownTo } from "../../records/grants/known-problems";
import { takeBack } from "./take-back";

/** Undoes all that an action wrote, or nothing. It is an ordinary write, so rules and locks bind it. */

const TOKEN = /^run\.([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/;

export const isActionToken = (token: string): boolean => token.startsWith("run.");

/** Locks the records, and counts those that are no longer as the operation left them. */
async function countMovedOn(
  context: WriteContext,
  operation: string,
  model: Model,
  records: Written[],
): Promise<number> {
  const { db, catalog } = context;
  const root = catalog.rootOf(model);
  const idsOf = (some: Written[]): string[] => some.map(({ id }) => id);
  const standing = records.filter(({ isDeleted }) => !isDeleted);
  await lockOwners(context, root, { ids: idsOf(standing) });
  await store.lock(db, root, idsOf(standing), "update");
  const stored = await readStored(context, root, { fields: [], where: withIds(idsOf(standing)) });
  const versions = new Map(stored.map(({ id, version }) => [id, version]));
  // A link that was removed is in no trash. Its owner's version tells whether it has been made again.
  const gone = records.filter(({ isDeleted, isCreated }) => isDeleted && !isCreated && !model.isLink);
  if (gone.length > 0) await lockTrash(context, root);
  const deletions = gone.length > 0 ? await store.findInTrash(db, root, idsOf(gone)) : undefined;
  const automated = await lastVersionsCausedBy(context, root, idsOf(standing), operation);
  return (
    standing.filter(({ id, last }) => versions.get(id) !== (automated.get(id) ?? last)).length +
    gone.filter(({ id }) => deletions?.get(id) !== operation).length
  );
}

async function takeAllBack(context: WriteContext, operation: string, batches: number[]): Promise<void> {
  const writer = asOneWrite({ ...context, actor: withFullRights(context.actor) });
  for (const batch of batches) await takeBack(writer, operation, await writtenIn(context, operation, batch));
}

/** Whether a write can be allowed though the way back is not. */
function hasOneWayRules(catalog: Catalog, model: Model): boolean {
  const readsOld = catalog
    .rulesOf(model)
    .some(
      ({ model: owner, rule }) => rule.formula && usesRoot(Formulas.of(catalog).rule(owner, rule), "old"),
    );
  return readsOld || canBeLocked(catalog, model);
}

/** Call it at the end of an action. Where its undo could be refused, that is tried and rolled back, so as not to offer it. */
export async function undoTokenFor(context: WriteContext, journal: Journal): Promise<string | null> {
  const { db, catalog, operation } = context;
  if (journal.models.size === 0 || journal.hasFinalChange) return null;
  if ([...journal.models].some((model) => hasOneWayRules(catalog, model))) {
    const wouldPass = new Refusal(409, []);
    const outcome = await tryBatch(beginOperation(context, "revert"), async (trial) => {
      await takeAllBack(trial, operation.id, (await outlineOf(db, operation.id)).batches);
      throw wouldPass;
    });
    if (outcome !== wouldPass) return null;
  }
  return `run.${operation.id}`;
}

/** `takeBack` starts each path with the key of its record's model. */
function explain(context: WriteContext, { problems }: Refusal): Refusal {
  const explained = problems.map((problem): Problem => {
    if (problem.code === "undo_moved_on") return problem;
    const [key, ...path] = problem.path.split(".");
    const model = context.catalog.models.find((candidate) => candidate.key === key);
    const known = asKnownTo(rightsOf(context), model, { ...problem, path: path.join(".") });
    return { ...known, path: "", within: { code: "undo_refused" } };
  });
  return new Refusal(409, explained.slice(0, 1));
}

async function undoWithin(context: WriteContext, modelKey: string, token: string): Promise<number> {
  const { db, catalog, userId } = context;
  const addressed = readableModel(context, modelKey);
  const [, operation] = TOKEN.exec(token) ?? [];
  const run = operation && (await db.actionRun.findFirst({ where: { operation, userId } }));
  if (!run) throw refusal(404, "nothing_to_undo");
  const owned = catalog.allActions.find(({ action }) => action.id === run.action);
  if (!owned) throw refusal(409, "undo_redefined_since");
  if (catalog.rootOf(owned.model) !== catalog.rootOf(addressed)) throw refusal(404, "nothing_to_undo");
  grantedAction(context, owned.model, owned.action.key);

  const { batches, models } = await outlineOf(db, run.operation);
  for (const model of models.map((id) => catalog.findModel(id))) {
    if (!model || (await isConvertedSince(context, model, run))) throw refusal(409, "undo_redefined_since");
  }
  if (batches.length > 1) await beginLongWork(db, { kind: "bulk", model: owned.model.id });
  for (const batch of batches) {
    for (const [model, records] of await writtenIn(context, run.operation, batch)) {
      const latest = records.filter(({ isLatest }) => isLatest);
      if (await countMovedOn(context, run.operation, model, latest)) throw refusal(409, "undo_moved_on");
    }
  }
  await takeAllBack(context, run.operation, batches).catch((error: unknown) => {
    throw error instanceof Refusal ? explain(context, error) : error;
  });
  // Judged on the records as they are again, since an action often takes a record out of the grant that allowed it.
  let count = 0;
  for (const batch of batches) {
    const ids = await subjectsIn(db, run.operation, batch);
    await authorizeRun(context, owned, ids);
    count += ids.length;
  }
  return count;
}

/** Gives the number of records that the action ran on. Only its user can undo it, and only while they may run it. */
export function undoAction(actor: Actor, modelKey: string, token: string): Promise<{ count: number }> {
  // It holds no one model, because the action may have reached others than its steps do today.
  return writing(actor, async (context) => ({ count: await undoWithin(context, modelKey, token) }), {
    source: "revert",
  });
}

import type { Actor } from "../../access/actor";
import { readableModel } from "../../access/rights";
import { batchesOf } from "../../batches";
import { sql } from "../../db/sql";
import { COMMENTS_CHANNEL, logModelChanges } from "../../events/model-changes";
import type { Model } from "../../models/definitions";
import { refusal } from "../../problems";
import { withIds } from "../../query/sample";
import type { Where } from "../../query/select";
import { store } from "../../store";
import { partDiscussions } from "../../store/merged-discussions";
import { announceIfLong } from "../bulk/batches";
import { isConvertedSince, versionsAround } from "../bulk/undo";
import { type WriteContext, writing } from "../context";
import { asOneWrite } from "../locked/guard";
import { stageReturns } from "../operations/returns";
import { lockTrash, readTrashed, type Trashed } from "../operations/trash";
import { lockOwners } from "../owned/owners";
import { recordSizes } from "../read/sizes";
import { differsIn, readStored } from "../read/stored";
import { Changeset } from "../write/stage/changeset";
import { type Merge, takeJournal, type Written } from "./journal";
import { authorizeLinks, stageNewLinks } from "./links";
import { type Edit, stageEdits } from "./referrers";
import { nameRefusedRecords, saveTogether } from "./refusals";

/** Parts merged records again, in one save. Current rules and grants apply, and it never overwrites a later edit. */

const READ_AT_ONCE = 5_000;

async function byModel(context: WriteContext, merge: Merge, written: Written): Promise<[Model, string[]][]> {
  const found: [Model, string[]][] = [];
  for (const [id, ids] of Object.entries(written)) {
    const model = context.catalog.findModel(Number(id));
    if (!model || (await isConvertedSince(context, model, merge))) throw refusal(409, "undo_redefined_since");
    found.push([model, ids]);
  }
  return found;
}

async function lockAll(context: WriteContext, model: Model, ids: string[]): Promise<void> {
  await announceIfLong(context, model, ids);
  await lockOwners(context, model, { ids });
  const held = await store.lock(context.db, model, ids, "update");
  if (held.size < ids.length) throw refusal(409, "undo_deleted_since", { count: ids.length - held.size });
}

/** What automations changed in a record in answer to the merge goes back too. */
async function stageReversals(context: WriteContext, changeset: Changeset, merge: Merge): Promise<void> {
  for (const [model, ids] of await byModel(context, merge, merge.journal.edited)) {
    await lockAll(context, model, ids);
    await store.prepareVersionReads(context.db, ids.length);
    const sizeOf = await recordSizes(context, model, ids);
    for (const batch of batchesOf(ids, sizeOf, READ_AT_ONCE)) {
      const versions = await versionsAround(context, model, merge, batch);
      const edits = versions.map(({ before, after, settled }): Edit => {
        const old = [...before.values].filter(
          ([field]) => !field.formulas.updateFormula && differsIn(field, before, settled),
        );
        return {
          ...{ id: before.id, model: settled.model ?? model, version: settled.version, values: new Map(old) },
          ownDoing: old.flatMap(([field]) => (differsIn(field, before, after) ? field : [])),
        };
      });
      await stageEdits(context, changeset, model, edits);
    }
  }
}

async function stageUnlinking(context: WriteContext, changeset: Changeset, merge: Merge): Promise<void> {
  for (const [model, ids] of await byModel(context, merge, merge.journal.created)) {
    const standing = await readStored(context, model, { where: withIds(ids) });
    await authorizeLinks(
      context,
      model,
      standing.map(({ values }) => values),
    );
    if (standing.length > 0) changeset.removals.push({ model, ids: standing.map(({ id }) => id) });
  }
}

async function stageRestoring(context: WriteContext, changeset: Changeset, merge: Merge): Promise<void> {
  const returning = new Map<string, Trashed>();
  for (const [model, deleted] of await byModel(context, merge, merge.journal.deleted)) {
    const created = new Set(merge.journal.created[model.id]);
    const ids = deleted.filter((id) => !created.has(id));
    const isOwn: Where = (select) =>
      sql`${select.hasId(ids)} AND ${select.source.alias}.operation = ${merge.operation}::uuid AND ${select.source.alias}.deleted`;
    const trashed = await readTrashed(context, model, isOwn);
    for (const row of trashed) returning.set(row.id, row);
    if (trashed.length === ids.length) continue;
    if (!model.isLink) throw refusal(409, "merge_parted_since");
    // A link that `values` removed is in no trash, and is made anew.
    const ended = await readStored(context, model, { where: isOwn, withOld: true, ids });
    const links = ended.flatMap(({ id, values }) => (returning.has(id) ? [] : [values]));
    await stageNewLinks(changeset, model, links);
  }
  const asked = merge.from.flatMap((id) => returning.get(id) ?? []);
  const paths = asked.map((row) => [row, { path: `${row.model.key}.` }] as const);
  await stageReturns(changeset, context, returning, new Map(paths), { mendsCleared: false });
}

async function undoWithin(writer: WriteContext, modelKey: string, token: string): Promise<number> {
  const context = asOneWrite(writer);
  const { db, catalog } = context;
  const root = catalog.rootOf(readableModel(context, modelKey));
  await lockTrash(context, root);
  const merge = await takeJournal(context, token);
  if (!merge?.journal.deleted[root.id]?.some((id) => merge.from.includes(id))) {
    throw refusal(404, "nothing_to_undo");
  }
  await lockAll(context, root, [merge.kept]);
  if ((await store.findInTrash(db, root, merge.from)).size < merge.from.length) {
    throw refusal(409, "merge_parted_since");
  }
  const changeset = new Changeset(context, "save");
  // The edits come first, so that the unique values that the kept record took are free again.
  await stageReversals(context, changeset, merge);
  await stageUnlinking(context, changeset, merge);
  await stageRestoring(context, changeset, merge);
  await saveTogether(context, changeset);
  await partDiscussions(db, root.id, merge.kept, merge.journal.discussions);
  await logModelChanges(db, [COMMENTS_CHANNEL]);
  return merge.from.length;
}

/** Gives the number of records that came back. Only the user who merged them can undo that. */
export function undoMerge(actor: Actor, modelKey: string, token: string): Promise<{ count: number }> {
  return writing(actor, async (context) => ({ count: await undoWithin(context, modelKey, token) }), {
    model: modelKey,
    source: "revert",
  }).catch((error) => nameRefusedRecords(actor, error));
}

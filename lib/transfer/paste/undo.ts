import { z } from "zod";
import type { Actor } from "../../access/actor";
import { readableModel } from "../../access/rights";
import type { Model } from "../../models/definitions";
import { refusal } from "../../problems";
import { reportFailedRecords } from "../../records/bulk/batches";
import { readReceipt } from "../../records/bulk/receipt";
import { checkTargets, lockTargets, type Targets } from "../../records/bulk/targets";
import { undoUpdate } from "../../records/bulk/undo";
import { type WriteContext, writing } from "../../records/context";
import { deleteWithin } from "../../records/operations/delete";
import { findRecords } from "../../records/read";
import { versionsSchema } from "./request";

export const pasteUndoSchema = z.strictObject({
  /** A record that is added leaves no old version to be found by, so they are listed. */
  created: versionsSchema,
  /** The receipt of its edits, as a bulk edit has one. */
  edits: z.string().optional(),
});

export type PasteUndo = z.infer<typeof pasteUndoSchema>;

/** Locks the added records that are still there, and refuses if anyone has worked on one. */
async function lockUntouched(context: WriteContext, model: Model, { created }: PasteUndo): Promise<string[]> {
  const find = (ids: string[]) => findRecords(context, model, ids, { keys: [] });
  const ids = [...(await find(created.map(({ id }) => id))).keys()];
  if (ids.length === 0) return [];
  const targets: Targets = { action: "delete", ids };
  await lockTargets(context, model, await checkTargets(context, model, targets), targets);
  const now = await find(ids);
  const count = created.filter(({ id, version }) => (now.get(id)?.version ?? version) !== version).length;
  if (count > 0) throw refusal(409, "paste_edited_since", { count });
  return ids;
}

/** Takes back the edits and deletes the added records, all or nothing, under today's rules and grants. */
export function undoPaste(actor: Actor, modelKey: string, undo: PasteUndo): Promise<{ count: number }> {
  return writing(
    actor,
    async (context) => {
      const model = readableModel(context, modelKey);
      const ids = await lockUntouched(context, model, undo);
      // First, because an edited record may refer to an added one.
      const reverted = undo.edits ? await undoUpdate(context, model, readReceipt(undo.edits), ids) : 0;
      if (ids.length > 0) await deleteWithin(context, { model, ids });
      else if (!undo.edits) throw refusal(404, "nothing_to_undo");
      return { count: reverted + ids.length };
    },
    { model: modelKey, source: "revert" },
  ).catch((error) => reportFailedRecords(actor, error));
}

import type { Actor } from "../../access/actor";
import type { Db } from "../../db/client";
import type { Locale } from "../../i18n/locale";
import { limits } from "../../limits";
import type { Model } from "../../models/definitions";
import { refusal } from "../../problems";
import type { Context } from "../../query/context";
import { countRows } from "../../query/count";
import type { Where } from "../../query/select";
import { store } from "../../store";
import { type SetOff, setOffBy } from "../automator";
import { reading, runAutomations, type WriteContext, writing } from "../context";
import { type Consequence, deleteWithin } from "../operations/delete";
import { consequencesOf } from "../operations/delete-preview";
import { rethrowTableError } from "../adopted/errors";
import { reportFailedRecords } from "./batches";
import { editedKeys, editRecords, type EditSample, tryEdit } from "./edit";
import { checkFormulas, type Edit } from "./formulas";
import { writeReceipt } from "./receipt";
import { type BulkAction, checkTargets, lockTargets, type Targets } from "./targets";
import { linksAmong } from "./undo";

/** One edit or one delete for many records, all or nothing, through the write path. */

export interface BulkRequest extends Targets, Edit {
  action: BulkAction;
}

export interface BulkResult {
  count: number;
  /** The token that undoes the change. Null if nothing changed, or if an adopted table's rows were deleted. */
  undo: string | null;
}

export interface BulkHooks {
  /** From 0 to 1. It may throw, to stop the change. */
  onProgress?(fraction: number): Promise<void>;
  /** Runs in the change's transaction, for data that must be committed together with it. */
  beforeCommit?(db: Db, result: BulkResult): Promise<unknown>;
}

function checkValues(request: BulkRequest): void {
  const hasValues = editedKeys(request).length > 0;
  if (hasValues === (request.action === "update")) return;
  const path = hasValues && Object.keys(request.values ?? {}).length === 0 ? "formulas" : "values";
  throw refusal(400, hasValues ? "bulk_values_unwanted" : "bulk_values_wanted", {}, path);
}

export async function checkBulk(
  context: Context,
  modelKey: string,
  request: BulkRequest,
): Promise<{ model: Model; where: Where }> {
  const model = context.catalog.model(modelKey);
  const where = await checkTargets(context, model, request);
  checkValues(request);
  checkFormulas(context, model, request);
  return { model, where };
}

/** It says what it would set off if it was tried. */
export interface BulkPreview extends BulkResult, Partial<SetOff> {
  /** Present for a delete that is small enough for a dry run. */
  consequences?: Consequence[];
  /** Present for an edit that was tried. */
  samples?: EditSample[];
}

/** Runs a change and rolls it back, throwing any refusal. An edit that has no values yet is only counted. */
export async function previewBulk(
  actor: Actor,
  modelKey: string,
  request: BulkRequest,
  locale: Locale,
): Promise<BulkPreview> {
  const context = await reading(actor);
  const model = context.catalog.model(modelKey);
  const where = await checkTargets(context, model, request).catch(rethrowTableError);
  const isDelete = request.action === "delete";
  if (isDelete) checkValues(request);
  checkFormulas(context, model, request);
  const { value: count } = await countRows(context, model, where, "exact").catch(rethrowTableError);
  const isTried = isDelete ? count <= limits.previewedDeletes : editedKeys(request).length > 0;
  if (!isTried) return { count, undo: null };
  return writing(
    actor,
    async (writer) => {
      const held = writer.catalog.model(modelKey);
      const ids = await lockTargets(writer, held, await checkTargets(writer, held, request), request);
      const preview = { count: ids.length, undo: null };
      if (ids.length === 0) return preview;
      const tried = isDelete
        ? { consequences: await consequencesOf(writer, { model: held, ids }, locale) }
        : { samples: await tryEdit(writer, held, ids, request) };
      return { ...preview, ...tried, ...setOffBy(writer) };
    },
    { model: modelKey, source: "bulk" },
  ).catch((error) => reportFailedRecords(actor, error));
}

/** Returns whether there is anything for an undo to bring back. */
async function applyBulk(
  context: WriteContext,
  model: Model,
  ids: string[],
  request: BulkRequest,
  { onProgress }: BulkHooks,
): Promise<boolean> {
  if (ids.length === 0) return false;
  if (request.action === "update") return (await editRecords(context, model, ids, request, onProgress)) > 0;
  // Deleted together, because the only references that block a record may come from others in the same delete.
  await deleteWithin(context, { model, ids });
  return store.traits(model).hasTrash;
}

export function changeInBulk(
  actor: Actor,
  modelKey: string,
  request: BulkRequest,
  hooks: BulkHooks = {},
): Promise<BulkResult> {
  return writing(
    actor,
    async (context) => {
      const { db, catalog, operation } = context;
      const { model, where } = await checkBulk(context, modelKey, request);
      const ids = await lockTargets(context, model, where, request);
      const canBeUndone = await applyBulk(context, model, ids, request, hooks);
      await runAutomations(context);
      const receipt = {
        action: request.action,
        operation: operation.id,
        moment: await operation.timestamp(db),
        definitions: catalog.version,
        links: linksAmong(catalog, model, Object.keys(request.values ?? {})).map(({ key }) => key),
      };
      const result = { count: ids.length, undo: canBeUndone ? writeReceipt(receipt) : null };
      await hooks.beforeCommit?.(db, result);
      return result;
    },
    { model: modelKey, source: "bulk" },
  ).catch((error) => reportFailedRecords(actor, error));
}

import type { Actor } from "../../access/actor";
import type { Permit } from "../../access/permit";
import { readableModel } from "../../access/rights";
import { type Sql, sql } from "../../db/sql";
import { Catalog } from "../../models/catalog";
import { asIn, type Field, isWritable, type Model, rootId } from "../../models/definitions";
import type { Link, Relation } from "../../models/relations";
import { refusal } from "../../problems";
import { instant } from "../../query/from";
import { Select, type Where } from "../../query/select";
import { store } from "../../store";
import { definitionsAt } from "../../store/definitions";
import { lastVersionsCausedBy } from "../history/via";
import type { Changeset } from "../write/stage/changeset";
import type { StagedInput } from "../write/stage/staging";
import { type WriteContext, writing } from "../context";
import { manyToManyOf } from "../history/link-events";
import { lockOwners } from "../owned/owners";
import { authorizeRelated, permitsFor } from "../grants/permits";
import { restoreWithin } from "../operations/restore";
import { recordSizes } from "../read/sizes";
import { differsIn, readStored, type Stored } from "../read/stored";
import { lockTrash, trashedWith } from "../operations/trash";
import { justBefore } from "../history/old-versions";
import { relinkedAt, revertLinks } from "../history/revert-links";
import { announceIfLong, reportFailedRecords, saveInBatches } from "./batches";
import { type Receipt, readReceipt } from "./receipt";

/** An undo is an ordinary edit or restore. Current rules and grants apply, and it never overwrites a later edit. */

export function linksAmong(catalog: Catalog, model: Model, keys: string[]): (Relation & { link: Link })[] {
  const all = catalog.family(model).flatMap((member) => manyToManyOf(catalog, member));
  return [...new Set(keys)].flatMap((key) => all.find((relation) => relation.key === key) ?? []);
}

/** Whether the bulk change replaced this old version. Only the change's author can undo it. */
function endedBy(
  { userId }: WriteContext,
  { operation, moment }: Pick<Receipt, "operation" | "moment">,
  { source: { alias } }: Select,
): Sql {
  return sql`${alias}.ended_at >= ${instant(moment)} AND ${alias}.operation = ${operation}::uuid
    AND ${alias}.ended_by IS NOT DISTINCT FROM ${userId}::bigint`;
}

async function idsChanged(context: WriteContext, model: Model, receipt: Receipt): Promise<string[]> {
  const select = new Select(context, model, store.versions(model));
  const { alias } = select.source;
  const isOfAction =
    receipt.action === "update"
      ? sql`NOT ${alias}.deleted`
      : sql`${alias}.asked AND ${alias}.trashed_with IS NOT NULL`;
  const rows = await context.db.$queryRaw<{ id: string }[]>`
    SELECT ${select.id}::text FROM ${select.from}
    WHERE ${endedBy(context, receipt, select)} AND ${isOfAction} GROUP BY ${select.id} ORDER BY ${select.id}`;
  if (rows.length === 0) throw refusal(404, "nothing_to_undo");
  return rows.map(({ id }) => id);
}

/** Each record's versions just before and just after the bulk change, and after the automations that it set off. */
export async function versionsAround(
  context: WriteContext,
  model: Model,
  receipt: Pick<Receipt, "operation" | "moment">,
  ids: string[],
): Promise<{ before: Stored; after: Stored; settled: Stored }[]> {
  const read = async (where: Where): Promise<Map<string, Stored[]>> => {
    const rows = await readStored(context, model, {
      where: (select) => sql`${select.hasId(ids)} AND ${where(select)}`,
      withOld: true,
      ids,
    });
    const byId = new Map(ids.map((id): [string, Stored[]] => [id, []]));
    for (const row of rows.sort((a, b) => a.version - b.version)) byId.get(row.id)?.push(row);
    return byId;
  };
  const ended = await read((select) => endedBy(context, receipt, select));
  const began = (select: Select): Sql =>
    sql`${store.stamp("_updated_at", select.source.alias)} >= ${instant(receipt.moment)}`;
  const later = await read(began);
  const automated = await lastVersionsCausedBy(context, model, ids, receipt.operation);
  return ids.map((id) => {
    const [before, last] = [ended.get(id)?.at(0), ended.get(id)?.at(-1)];
    const after = last && later.get(id)?.find(({ version }) => version > last.version);
    if (!before || !after) throw refusal(404, "nothing_to_undo");
    return {
      before,
      after,
      settled: later.get(id)?.find(({ version }) => version === automated.get(id)) ?? after,
    };
  });
}

async function reversals(
  context: WriteContext,
  model: Model,
  receipt: Receipt,
  ids: string[],
  changeset: Changeset,
): Promise<StagedInput[]> {
  const to = justBefore(receipt.moment);
  const inputs: StagedInput[] = [];
  const returning = new Map<string, Field[]>();
  for (const { before, after, settled } of await versionsAround(context, model, receipt, ids)) {
    const { id, model: subtype = model } = before;
    const old = [...before.values].filter(([field]) => differsIn(field, before, settled));
    const links: [string, unknown][] = [];
    for (const relation of linksAmong(context.catalog, subtype, receipt.links)) {
      const among = new Set(await relinkedAt(context, relation.link, id, [receipt.moment]));
      if (among.size === 0) continue;
      links.push([relation.key, await revertLinks(changeset, context, relation, id, to, among)]);
    }
    returning.set(
      id,
      // What automations set goes back too, and needs no grant.
      old.flatMap(([field]) =>
        isWritable(asIn(subtype, field)) && differsIn(field, before, after) ? field : [],
      ),
    );
    // Staged as a copy, because a computed field may have written to a read-only field.
    const copy = { id, values: old, isRestored: true };
    inputs.push({
      id,
      version: settled.version,
      values: Object.fromEntries(links),
      copy,
      texts: before.texts,
    });
  }
  const maySet = (permit: Permit, id: string): boolean =>
    returning.get(id)?.every((field) => permit.maySet("update", field)) ?? true;
  await authorizeRelated(context, model, ids, maySet);
  return inputs;
}

/** Whether any of the model's values have moved or changed type since the bulk change. */
export async function isConvertedSince(
  { db, catalog }: WriteContext,
  model: Model,
  receipt: Pick<Receipt, "definitions">,
): Promise<boolean> {
  if (receipt.definitions >= catalog.version) return receipt.definitions > catalog.version;
  const then = new Catalog(
    await definitionsAt(db, receipt.definitions),
    receipt.definitions,
    catalog.timeZone,
  );
  const old = then.findModel(model.id);
  if (!old || rootId(old) !== rootId(model)) return true;
  return then.familyFields(old).some(({ id, slot, type }) => {
    const field = catalog.findField(id)?.field;
    return field?.slot !== slot || field.type !== type;
  });
}

/** `except` has the records that the caller is about to delete. */
export async function undoUpdate(
  context: WriteContext,
  model: Model,
  receipt: Receipt,
  except: string[] = [],
): Promise<number> {
  // An old value may have failed to convert when its field changed type, and would be restored as empty.
  if (await isConvertedSince(context, model, receipt)) throw refusal(409, "undo_redefined_since");
  const ids = (await idsChanged(context, model, receipt)).filter((id) => !except.includes(id));
  await announceIfLong(context, model, ids);
  await lockOwners(context, model, { ids });
  const held = await store.lock(context.db, model, ids, "update");
  if (held.size < ids.length) throw refusal(409, "undo_deleted_since", { count: ids.length - held.size });
  await store.prepareVersionReads(context.db, ids.length);
  const sizeOf = await recordSizes(
    context,
    model,
    ids,
    ({ source: { alias } }) => sql`(${alias}.ended_at < ${instant(receipt.moment)}) IS NOT TRUE`,
  );
  return saveInBatches(context, {
    ...{ model, ids, keys: receipt.links, sizeOf },
    inputsFor: (batch, changeset) => reversals(context, model, receipt, batch, changeset),
  });
}

async function undoDelete(context: WriteContext, model: Model, receipt: Receipt): Promise<number> {
  const ids = await idsChanged(context, model, receipt);
  await announceIfLong(context, model, ids);
  await lockTrash(context, model);
  const returning = await trashedWith(context, model, ids, "references");
  const [first = ""] = returning.keys();
  const permit = (await permitsFor({ ...context, withTrash: true }, model, [first])).get(first);
  await restoreWithin(context, returning, { permit });
  return ids.filter((id) => returning.has(id)).length;
}

export function undoBulk(actor: Actor, modelKey: string, undo: string): Promise<{ count: number }> {
  return writing(
    actor,
    async (context) => {
      const model = readableModel(context, modelKey);
      const receipt = readReceipt(undo);
      return {
        count: await (receipt.action === "update" ? undoUpdate : undoDelete)(context, model, receipt),
      };
    },
    { model: modelKey, source: "revert" },
  ).catch((error) => reportFailedRecords(actor, error));
}

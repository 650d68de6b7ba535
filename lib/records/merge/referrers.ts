import { rightsOf } from "../../access/rights";
import { anyOf, sql } from "../../db/sql";
import { groupBy } from "../../group-by";
import { limits } from "../../limits";
import type { Field, Model } from "../../models/definitions";
import { readOnlyCause } from "../../models/tables";
import { refusal } from "../../problems";
import { Select, type Where } from "../../query/select";
import { store } from "../../store";
import { announceIfLong } from "../bulk/batches";
import type { WriteContext } from "../context";
import { authorizeRelated, permitsFor } from "../grants/permits";
import { lockOwners } from "../owned/owners";
import { readStored } from "../read/stored";
import { PendingRecord } from "../write/pending";
import type { Changeset } from "../write/stage/changeset";
import type { Parties } from "./parties";

/** An edit of a stored record, which has its own subtype. */
export interface Edit {
  id: string;
  model: Model;
  values: Map<Field, unknown>;
  /** The version that it starts from. */
  version?: number;
  /** The fields that need a grant, where that is not all of them. */
  ownDoing?: Field[];
}

/** The references that can point to a model's records, by the root model that has them. */
export function referencesInto({ catalog }: WriteContext, root: Model): Map<Model, Field[]> {
  const fields = catalog.referencesTo(root).map(({ field }) => field);
  return groupBy(fields, (field) => catalog.rootOf(catalog.ownerOf(field)));
}

export function referringByAny(fields: Field[], ids: string[]): Where {
  return (select) => anyOf(fields.map((field) => select.refersTo(field, ids)));
}

async function findIds(context: WriteContext, model: Model, where: Where, most: number): Promise<string[]> {
  const select = new Select(context, model);
  const condition = where(select);
  const rows = await context.db.$queryRaw<{ id: string }[]>`
    SELECT ${select.id}::text AS id FROM ${select.from} WHERE ${condition} LIMIT ${most + 1}`;
  if (rows.length > most) throw refusal(413, "merge_too_large", { max: limits.mergedReferrers });
  return rows.map(({ id }) => id);
}

/**
 * Locks whatever points to the records that go, whether or not the actor may read it, and gives the edits that point it
 * to the kept one, by root model. The merge's own records are left out.
 */
export async function lockReferrers(
  context: WriteContext,
  { root, kept, from }: Parties,
): Promise<Map<Model, Edit[]>> {
  const [found, gone] = [new Map<Model, Edit[]>(), new Set<unknown>(from)];
  let room: number = limits.mergedReferrers;
  for (const [model, fields] of referencesInto(context, root)) {
    const refers = referringByAny(fields, from);
    const all = await findIds(context, model, refers, room);
    const ids = model === root ? all.filter((id) => id !== kept.id && !gone.has(id)) : all;
    if (ids.length === 0) continue;
    room -= ids.length;
    if (readOnlyCause(model)) {
      await authorizeRelated(context, model, ids, () => true);
      rightsOf(context).requirePossible("update", model);
    }
    await announceIfLong(context, model, ids);
    await lockOwners(context, model, { ids });
    await store.lock(context.db, model, ids, "update");
    // One of them may have been pointed elsewhere while its lock was awaited.
    const where: Where = (select) => sql`${select.hasId(ids)} AND ${refers(select)}`;
    const rows = await readStored(context, model, { fields, where });
    found.set(
      model,
      rows.map(({ id, model: subtype = model, values }) => ({
        id,
        model: subtype,
        values: new Map(
          [...values].flatMap(([field, target]) => (gone.has(target) ? [[field, kept.id]] : [])),
        ),
      })),
    );
  }
  return found;
}

/** A read-only reference moves too, but the actor's grants must allow every edit. */
export async function stageEdits(
  context: WriteContext,
  changeset: Changeset,
  model: Model,
  edits: Edit[],
): Promise<void> {
  const byId = new Map(edits.map((edit) => [edit.id, edit]));
  const ids = [...byId.keys()];
  await authorizeRelated(context, model, ids, (permit, id) => {
    const edit = byId.get(id);
    const fields = edit?.ownDoing ?? [...(edit?.values.keys() ?? [])];
    return permit.may("update") && fields.every((field) => permit.maySet("update", field));
  });
  const isGoverned = !rightsOf(context).isUngrantedLinkModel(model);
  const permits = await permitsFor(context, model, isGoverned ? ids : []);
  for (const { id, model: subtype, values, version } of edits) {
    const record = new PendingRecord(context.catalog, subtype, id);
    Object.assign(record, { version, permit: permits.get(id), place: { path: `${subtype.key}.` } });
    // An undo puts back what was there, so it is not judged as a new choice.
    record.isRestored = context.operation.isRevert;
    record.copy(id, [...values]);
    changeset.records.push(record);
  }
}

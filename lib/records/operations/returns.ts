import type { Permit } from "../../access/permit";
import { type Sql, sql } from "../../db/sql";
import { named } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import { siteWideId } from "../../models/tables";
import type { Field } from "../../models/definitions";
import { type Problem, quotable, type RecordLink, refuseIfAny } from "../../problems";
import { recordLinksById, withIds } from "../../query/sample";
import type { Select } from "../../query/select";
import { store } from "../../store";
import { Changeset } from "../write/stage/changeset";
import type { WriteContext } from "../context";
import { idsByModel } from "../owned/owners";
import { authorizeRelated } from "../grants/permits";
import type { Values } from "../record";
import { readStored, referringTo } from "../read/stored";
import type { Trashed } from "./trash";

/** Puts records from the trash into a changeset, for a restore, a revert or the undo of a merge. */

interface Reference {
  row: Trashed;
  field: Field;
  id: string;
  /** Its site-wide id. */
  target: string;
}

/** Options for restoring a record that was asked for by id. */
export interface Return {
  /** The start of its problems' paths. */
  path: string;
  /** Values that replace the record's own, and what the actor may set in it. */
  values?: Values;
  draft?: boolean;
  permit?: Permit;
  /** If another of its owners is still in the trash, it stays there too instead of being refused. */
  mayWait?: boolean;
}

interface Absent {
  link?: RecordLink;
  /** The deletion with which it would come back. Undefined for one that has been erased. */
  deletion?: string;
}

export function referencesOf(catalog: Catalog, rows: Iterable<Trashed>): Reference[] {
  return [...rows].flatMap((row) =>
    [...row.values].flatMap(([field, id]) =>
      field.type === "reference" && typeof id === "string"
        ? { row, field, id, target: siteWideId(catalog.targetsOf(field)[0], id) }
        : [],
    ),
  );
}

/** The targets that neither exist nor are being restored, by id. A link whose target no longer fits is not restored. */
async function absentTargets(
  context: WriteContext,
  returning: Map<string, Trashed>,
): Promise<Map<string, Absent>> {
  const { db, catalog } = context;
  const outward = referencesOf(catalog, returning.values()).filter(({ target }) => !returning.has(target));
  const absent = new Map<string, Absent>();
  for (const field of new Set(outward.map((reference) => reference.field))) {
    const references = outward.filter((reference) => reference.field === field);
    const ids = new Set(references.map(({ id }) => id));
    const roots = catalog.targetsOf(field).map((target) => catalog.rootOf(target));
    for (const root of roots) {
      const subtypes = await store.lock(db, root, [...ids], "refer");
      for (const id of subtypes.keys()) ids.delete(id);
      for (const { row, id } of references) {
        const subtype = catalog.findModel(subtypes.get(id));
        if (row.model.isLink && subtype && !catalog.canPointTo(field, subtype)) returning.delete(row.id);
      }
    }
    for (const id of ids) absent.set(siteWideId(roots[0], id), {});
    for (const root of ids.size > 0 ? roots : []) {
      const links = await recordLinksById({ ...context, withTrash: true }, root, [...ids]);
      for (const [id, deletion] of await store.findInTrash(db, root, [...ids])) {
        absent.set(id, { link: links.get(id), deletion });
      }
    }
  }
  return absent;
}

/** Applies to restored children the `onDelete` of any other targets that were deleted while they were in the trash. */
async function applyLaterDeletes(
  { db, catalog }: WriteContext,
  asked: Map<Trashed, Return>,
  returning: Map<string, Trashed>,
  absent: Map<string, Absent>,
): Promise<void> {
  const stranded = (rule: string): Reference[] =>
    referencesOf(catalog, returning.values()).filter(
      ({ row, field, target }) =>
        (!asked.has(row) || asked.get(row)?.mayWait) &&
        field.settings.onDelete === rule &&
        absent.has(target),
    );
  for (let staying = stranded("cascade"); staying.length > 0; staying = stranded("cascade")) {
    for (const { row, target } of staying) {
      const { deletion } = absent.get(target) ?? {};
      returning.delete(row.id);
      absent.set(row.id, { deletion });
      if (deletion) await store.joinDeletion(db, row.model, [row.id], deletion);
    }
  }
  for (const { row, field } of stranded("clear")) row.values.set(field, null);
}

function goneTarget(path: string, field: Field, { link, deletion }: Absent): Problem {
  if (deletion && !link) return { path: "", code: "unseen_obstacle" };
  return link
    ? {
        path,
        code: "target_in_trash",
        params: { field: named(field), title: quotable(link.title) },
        records: [link],
      }
    : { path, code: "target_erased", params: { field: named(field) } };
}

export async function stageRow(
  changeset: Changeset,
  row: Trashed,
  path: string,
  asked: Return | undefined,
): Promise<void> {
  const { values = {}, permit } = asked ?? {};
  const copy = { id: row.id, values: [...row.values], isRestored: true, permit, isCascaded: !asked };
  const draft = (asked?.draft ?? row.draft) && row.model.drafts === true;
  await changeset.stage(row.model, [{ values, draft, copy }], () => ({ path }));
}

/** Restores the references that the delete cleared, if they are still empty. */
export async function stageCleared(
  changeset: Changeset,
  context: WriteContext,
  returning: Map<string, Trashed>,
  deletions: string[],
): Promise<void> {
  const { catalog, db } = context;
  const mended = new Map<string, Trashed>();
  for (const root of new Set([...returning.values()].map(({ model }) => catalog.rootOf(model)))) {
    for (const { model, field } of catalog
      .referencesTo(root)
      .filter((owned) => owned.field.settings.onDelete === "clear")) {
      const wasCleared = (select: Select): Sql => sql`${referringTo(field, [...returning.keys()])(select)}
        AND ${select.source.alias}.operation = ANY (${deletions}::text[]::uuid[]) AND NOT ${select.source.alias}.deleted`;
      const before = await readStored(context, model, { fields: [field], where: wasCleared, withOld: true });
      if (before.length === 0) continue;
      const mayMend = (permit: Permit): boolean => permit.may("update") && permit.maySet("update", field);
      const targets = new Map(before.map(({ id, values }) => [id, values.get(field)]));
      await store.lock(db, model, [...targets.keys()], "update");
      const now = await readStored(context, model, { fields: [field], where: withIds([...targets.keys()]) });
      const empty = now.filter(({ values }) => values.get(field) === null);
      await authorizeRelated(
        context,
        model,
        empty.map(({ id }) => id),
        mayMend,
      );
      for (const row of empty) {
        const edit = mended.get(siteWideId(model, row.id)) ?? { ...row, model, values: new Map() };
        mended.set(siteWideId(model, row.id), edit);
        edit.values.set(field, targets.get(row.id));
      }
    }
  }
  for (const { id, model, values } of mended.values()) {
    const copy = { id, values: [...values], isRestored: true };
    await changeset.stage(model, [{ id, values: {}, copy }], () => ({ path: `${model.key}.` }));
  }
}

/** Refuses a restore that lacks a target or a grant, and takes out of `returning` what must stay in the trash. */
export async function checkReturns(
  context: WriteContext,
  returning: Map<string, Trashed>,
  asked: Map<Trashed, Return>,
): Promise<{ pathOf(row: Trashed): string; deletions: string[] }> {
  const deletions = new Set<string>();
  for (const [model, ids] of idsByModel([...asked.keys()])) {
    for (const deletion of (await store.findInTrash(context.db, model, ids)).values()) {
      deletions.add(deletion);
    }
  }
  for (const [row, { values = {} }] of asked) {
    for (const field of row.values.keys()) if (Object.hasOwn(values, field.key)) row.values.delete(field);
  }
  const absent = await absentTargets(context, returning);
  if (absent.size > 0) await applyLaterDeletes(context, asked, returning, absent);
  for (const [model, ids] of idsByModel([...returning.values()])) {
    await authorizeRelated({ ...context, withTrash: true }, model, ids, (other) => other.may("delete"));
  }
  const [first] = asked.values();
  const pathOf = (row: Trashed): string => asked.get(row)?.path ?? `${first?.path}${row.model.key}.`;
  refuseIfAny(
    422,
    referencesOf(context.catalog, absent.size > 0 ? returning.values() : []).flatMap(
      ({ row, field, target }) => {
        const gone = absent.get(target);
        return gone ? goneTarget(pathOf(row) + field.key, field, gone) : [];
      },
    ),
  );
  return { pathOf, deletions: [...deletions] };
}

/** Stages the restore of some records. `returning` holds them and everything that was deleted with them. */
export async function stageReturns(
  changeset: Changeset,
  context: WriteContext,
  returning: Map<string, Trashed>,
  asked: Map<Trashed, Return>,
  { mendsCleared = true } = {},
): Promise<void> {
  const { pathOf, deletions } = await checkReturns(context, returning, asked);
  for (const row of returning.values()) {
    await stageRow(changeset, row, pathOf(row), asked.get(row));
  }
  if (mendsCleared) await stageCleared(changeset, context, returning, deletions);
}

/** The same for the first of `returning` alone. */
export async function stageReturn(
  changeset: Changeset,
  context: WriteContext,
  returning: Map<string, Trashed>,
  { path = "", ...rest }: Partial<Return>,
): Promise<void> {
  const [root] = returning.values();
  if (root) await stageReturns(changeset, context, returning, new Map([[root, { path, ...rest }]]));
}

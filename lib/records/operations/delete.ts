import type { Actor } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { type Sql, sql } from "../../db/sql";
import { named, pluralOf } from "../../i18n/text";
import type { Catalog, OwnedField } from "../../models/catalog";
import { asIn, type Field, type Model } from "../../models/definitions";
import { foreignKeyOf, readOnlyCause, siteWideId } from "../../models/tables";
import { aboutRecords, type Problem, refuseIfAny } from "../../problems";
import { obstacle, type Sample, sampleObstacles, withIds } from "../../query/sample";
import type { Select } from "../../query/select";
import { store } from "../../store";
import { lockRecord } from "../grants/authorize";
import { writePending } from "../write/persist";
import { type WriteContext, writing } from "../context";
import { applyUpdateFormulas } from "../write/defaults/update-formulas";
import { finishWrites } from "../write/finish";
import { lockLinkOwners } from "../write/stage/link-owners";
import { noteOwners } from "../owned/owners";
import { byModel, PendingRecord, refuseProblems } from "../write/pending";
import { authorizeRelated } from "../grants/permits";
import { guardLinkOwners, keepInScope } from "../grants/indirect-changes";
import { prepareDelete } from "../write/store-writes";
import { removeChildrenFirst } from "../adopted/removal";
import { refuseReadOnlyLinks } from "../checks/read-only";
import { LockGuard } from "../locked/guard";
import { checkConditions, lockTargets } from "../checks/validate";
import { runHooks } from "../write/hooks";

/** The records of one model that a delete touches besides those that were asked for. */
export interface Consequence extends Sample {
  effect: "delete" | "clear" | "unlink";
  model: string;
  plural: string;
}

/** By root model. */
type IdsByModel = Map<Model, Set<string>>;

export type Removal = { model: Model; ids: string[] };

function siteWideIds(removals: Removal[]): Set<string> {
  return new Set(removals.flatMap(({ model, ids }) => ids.map((id) => siteWideId(model, id))));
}

/**
 * A view never blocks a delete. For rows that cannot be edited here, the table's own foreign key decides what happens.
 */
function referencesTo(catalog: Catalog, target: Model): OwnedField[] {
  return catalog.referencesTo(target).filter(({ model, field }) => {
    const own = foreignKeyOf(model, field, target)?.onDelete;
    if (!readOnlyCause(model)) return own !== "default" && !(own === "clear" && field.columns?.length !== 1);
    return own === "restrict" && !model.table?.link;
  });
}

/** The records whose reference this same save changes, so that they no longer count as referring to `targets`. */
function leaving(staged: PendingRecord[], field: Field, targets: string[]): string[] {
  const moved = staged.filter(
    ({ isNew, values }) => !isNew && values.has(field) && !targets.includes(String(values.get(field))),
  );
  return moved.map(({ id }) => String(id));
}

/** Locks records and everything that their delete cascades to. The locks also block new references to them. */
async function lockCascade(
  context: WriteContext,
  removals: Removal[],
  staged: PendingRecord[],
): Promise<IdsByModel> {
  const { db, catalog } = context;
  const toDelete: IdsByModel = new Map();
  const queue: [Model, string[]][] = [];
  for (const { model, ids } of removals) {
    queue.push([model, [...(await store.lock(db, model, ids, "delete")).keys()]]);
  }
  for (const [subtype, found] of queue) {
    const target = catalog.rootOf(subtype);
    const known = toDelete.get(target) ?? new Set();
    const ids = found.filter((candidate) => !known.has(candidate));
    if (ids.length === 0) continue;
    rightsOf(context).requirePossible("delete", target);
    await authorizeRelated(context, target, ids, (permit) => permit.may("delete"));
    for (const added of ids) known.add(added);
    toDelete.set(target, known);
    for (const { model: child, field } of referencesTo(catalog, target)) {
      if (field.settings.onDelete !== "cascade") continue;
      const spared = new Set(leaving(staged, field, ids));
      queue.push([
        child,
        (await store.lockReferring(db, child, field, ids, "delete")).filter((id) => !spared.has(id)),
      ]);
    }
  }
  return toDelete;
}

function referencesInto(
  context: WriteContext,
  toDelete: IdsByModel,
  rule: string,
): (OwnedField & { targets: string[] })[] {
  return [...toDelete].flatMap(([target, ids]) =>
    referencesTo(context.catalog, target)
      .filter(({ field }) => (field.settings.onDelete ?? "restrict") === rule)
      .map((reference) => ({ ...reference, targets: [...ids] })),
  );
}

async function refuseIfRestricted(
  context: WriteContext,
  toDelete: IdsByModel,
  staged: PendingRecord[],
): Promise<void> {
  const problems: Problem[] = [];
  for (const { model, field, targets } of referencesInto(context, toDelete, "restrict")) {
    const staysAndRefers = (select: Select): Sql => sql`${select.refersTo(field, targets)}
      AND NOT ${withIds([...leaving(staged, field, targets), ...(toDelete.get(context.catalog.rootOf(model)) ?? [])])(select)}`;
    const sample = await sampleObstacles(context, model, staysAndRefers);
    if (!sample) continue;
    problems.push(
      obstacle(sample, {
        path: `${model.key}.${field.key}`,
        code: "delete_restricted",
        params: { ...aboutRecords(sample), models: (locale) => pluralOf(model, locale), field: named(field) },
        records: sample.records,
      }),
    );
  }
  for (const model of context.catalog.models) {
    for (const field of model.fields.filter(({ type }) => type === "reference")) {
      const target = asIn(model, field).default;
      const isDoomed = context.catalog
        .targetsOf(field)
        .some((other) => toDelete.get(context.catalog.rootOf(other))?.has(String(target)));
      if (isDoomed) {
        problems.push({
          path: `${model.key}.${field.key}`,
          code: "delete_default",
          params: { field: named(field), model: named(model) },
        });
      }
    }
  }
  refuseIfAny(409, problems);
}

/** The remaining records, with their references to the deleted ones cleared. */
async function clearings(
  context: WriteContext,
  toDelete: IdsByModel,
  staged: PendingRecord[],
  guard: LockGuard,
): Promise<Map<Model, PendingRecord[]>> {
  const { db, catalog } = context;
  const cleared = new Map<string, PendingRecord>();
  for (const { model, field, targets } of referencesInto(context, toDelete, "clear")) {
    const spared = new Set(leaving(staged, field, targets));
    const ids = (await store.lockReferring(db, model, field, targets, "update")).filter(
      (id) => !spared.has(id),
    );
    const staying = ids.filter((id) => !toDelete.get(catalog.rootOf(model))?.has(id));
    await authorizeRelated(
      context,
      model,
      staying,
      (permit) => permit.may("update") && permit.maySet("update", field),
    );
    for (const [id, subtype] of staying.length > 0 ? await store.lock(db, model, staying, "update") : []) {
      const record =
        cleared.get(siteWideId(model, id)) ?? new PendingRecord(catalog, catalog.modelById(subtype), id);
      record.set(field, null);
      cleared.set(siteWideId(model, id), record);
    }
  }
  await guard.refuseClearings([...cleared.values()]);
  const batches = byModel([...cleared.values()]);
  const ids = [...toDelete].flatMap(([model, own]) => (cleared.size > 0 ? { model, ids: [...own] } : []));
  const hooking = { ...context, deleting: siteWideIds(ids) };
  for (const [model, batch] of batches) {
    await applyUpdateFormulas(context, model, batch);
    const changed = await runHooks(hooking, { records: batch, view: context });
    await guard.refuseClearings(changed);
    await lockTargets(hooking, model, changed, []);
    // Choices that no longer fit are flagged in the form, as after any other change of a target.
    await checkConditions(context, model, batch, { except: "not_in_choices" });
    refuseProblems(409, batch.filter(({ problems }) => problems.length > 0).slice(0, 1));
  }
  return batches;
}

export async function planRemoval(
  context: WriteContext,
  removals: Removal[],
  staged: PendingRecord[] = [],
  guard = new LockGuard(context),
): Promise<{ toDelete: IdsByModel; cleared: Map<Model, PendingRecord[]> }> {
  const toDelete = await lockCascade(context, removals, staged);
  await guard.refuseDeletes(toDelete, siteWideIds(removals));
  await refuseIfRestricted(context, toDelete, staged);
  return { toDelete, cleared: await clearings(context, toDelete, staged, guard) };
}

/**
 * The records that were asked for. An adopted row cannot be restored, so records deleted with it are listed separately.
 */
async function listedInTrash(
  { db, catalog }: WriteContext,
  removals: Removal[],
  toDelete: IdsByModel,
): Promise<Set<string>> {
  const listed = siteWideIds(removals);
  for (const [target, ids] of [...toDelete].filter(([model]) => !store.traits(model).hasTrash)) {
    for (const { model, field } of catalog.referencesTo(target)) {
      if (!store.traits(model).hasTrash || field.settings.onDelete !== "cascade") continue;
      for (const id of await store.lockReferring(db, model, field, [...ids], "delete")) listed.add(id);
    }
  }
  return listed;
}

/** Deletes records, obeying the `onDelete` of every reference to them. The caller then calls `finishWrites`. */
export async function removeRecords(
  context: WriteContext,
  removals: Removal[],
  staged: PendingRecord[] = [],
  guard = new LockGuard(context),
): Promise<void> {
  if (removals.length === 0) return;
  const { toDelete, cleared } = await planRemoval(context, removals, staged, guard);
  for (const { model, ids } of removals) {
    await guardLinkOwners(context, model, [], ids);
    await refuseReadOnlyLinks(context, model, [], ids);
  }
  for (const [model, batch] of cleared) {
    await keepInScope(
      context,
      model,
      batch.map(({ id }) => String(id)),
    );
  }
  const asked = await listedInTrash(context, removals, toDelete);
  for (const [model, ids] of toDelete) {
    await lockLinkOwners(context, model, [], [...ids]);
    await noteOwners(context, model, { ids: [...ids] });
  }
  for (const [model, batch] of cleared) await writePending(context, model, batch);
  const deletes = new Map<Model, () => Promise<void>>();
  for (const [model, [...ids]] of toDelete) {
    const remove = await prepareDelete(context, model, ids);
    deletes.set(model, () => remove(ids.filter((id) => asked.has(siteWideId(model, id)))));
  }
  const models = [...toDelete.keys()];
  if (models.some((model) => store.traits(model).hasForeignKeys)) models.reverse();
  await removeChildrenFirst(models, async (model) => deletes.get(model)?.());
}

export async function deleteWithin(context: WriteContext, removal: Removal): Promise<void> {
  await removeRecords(context, [removal]);
  await finishWrites(context, [], 409);
}

export async function removalOf(context: WriteContext, modelKey: string, id: string): Promise<Removal> {
  const model = context.catalog.model(modelKey);
  await lockRecord(context, "delete", model, id);
  return { model, ids: [id] };
}

export function deleteRecord(actor: Actor, modelKey: string, id: string): Promise<void> {
  return writing(actor, async (context) => deleteWithin(context, await removalOf(context, modelKey, id)), {
    model: modelKey,
  });
}

import { rightsOf } from "../../access/rights";
import { type Field, type Model, USER_MODEL_ID } from "../../models/definitions";
import { type Problem, refuseIfAny } from "../../problems";
import type { Context } from "../../query/context";
import { withIds } from "../../query/sample";
import { byModel, type PendingRecord, refuseProblems } from "../write/pending";
import { outOfScope } from "./out-of-scope";
import { permitsFor, permitted } from "./permits";
import { readStored } from "../read/stored";

/** Permission checks on a save's result: the targets of its references, and the records' new values. */

/** The actor's own `user` record, and the records that it refers to through fields that their grants use. */
async function ownTargets(context: Context, target: Model): Promise<unknown[]> {
  const { catalog, actor } = context;
  const user = catalog.modelById(USER_MODEL_ID);
  const fields = user.fields.filter(
    (field) =>
      rightsOf(context).knowsOwn(field) &&
      catalog.targetsOf(field).some((to) => catalog.rootOf(to) === catalog.rootOf(target)),
  );
  const [own] =
    fields.length > 0
      ? await readStored(context, user, { fields, where: withIds([String(actor.userId)]) })
      : [];
  return [...(target === user ? [actor.userId] : []), ...(own?.values.values() ?? [])];
}

/** Those of the records that the actor may point a reference at. */
export async function allowedTargets(context: Context, target: Model, ids: string[]): Promise<Set<string>> {
  const readable = await permitted(context, target, ids);
  const own = ids.some((id) => !readable.has(id)) ? await ownTargets(context, target) : [];
  return new Set(ids.filter((id) => readable.has(id) || own.includes(id)));
}

/** The records in which the actor has pointed a reference at something that they may not read. */
export async function withUnreadableTarget(
  context: Context,
  model: Model,
  field: Field,
  batch: PendingRecord[],
): Promise<PendingRecord[]> {
  const rights = rightsOf(context);
  const targetOf = (record: PendingRecord): string => String(record.values.get(field));
  let suspects = rights.areFull ? [] : batch.filter(({ chosen }) => chosen.has(field));
  for (const target of context.catalog.targetsOf(field)) {
    const seen = await allowedTargets(context, target, suspects.map(targetOf));
    suspects = suspects.filter((record) => !seen.has(targetOf(record)));
  }
  const edited = suspects.flatMap(({ id, isNew }) => (isNew ? [] : String(id)));
  if (edited.length === 0) return suspects;
  const stored = await readStored(context, context.catalog.rootOf(model), {
    fields: [field],
    where: withIds(edited),
  });
  return suspects.filter(
    (record) => !stored.some(({ id, values }) => id === record.id && values.get(field) === targetOf(record)),
  );
}

/** A composite foreign key can also be changed by setting its parts. */
async function checkPointingByParts(context: Context, model: Model, batch: PendingRecord[]): Promise<void> {
  for (const field of model.fields.filter(({ columns = [] }) => columns.length > 1)) {
    const isPart = (other: Field): boolean =>
      other !== field && (other.columns?.some((name) => field.columns?.includes(name)) ?? false);
    const moved = batch.filter(
      ({ chosen, values }) =>
        !values.has(field) && [...chosen].some((part) => isPart(part) && values.has(part)),
    );
    const [target] = context.catalog.targetsOf(field);
    if (!target || moved.length === 0) continue;
    const stored = await readStored(context, model, {
      fields: [field],
      where: withIds(moved.map(({ id }) => String(id))),
    });
    const pointed = new Map(
      stored.flatMap(({ id, values }) =>
        values.get(field) === null ? [] : [[id, String(values.get(field))]],
      ),
    );
    const seen = await allowedTargets(context, target, [...pointed.values()]);
    for (const record of moved) {
      const id = pointed.get(String(record.id));
      if (id !== undefined && !seen.has(id)) record.refuseTarget(field, "no_such_target");
    }
  }
}

/** Checks, after all writes, that no record was created outside the actor's scope or moved out of it. */
export async function checkScopes(context: Context, records: PendingRecord[]): Promise<void> {
  const problems: Problem[] = [];
  for (const [model, batch] of byModel(records.filter((record) => record.permit && record.isChanged))) {
    const permits = await permitsFor(
      context,
      model,
      batch.map(({ id }) => String(id)),
    );
    for (const record of batch) {
      const { action, chosen } = record;
      const permit = permits.get(String(record.id));
      if (!permit?.may(action) || !(action === "create" || permit.may("read"))) {
        problems.push(await outOfScope(context, record));
      }
      // Until now, the grants on a new record or a new subtype were only assumed to cover it.
      if (!permit || action === "delete") continue;
      const confirmed = action === "create" ? permit : record.permit?.confirmedBy(permit);
      for (const field of chosen) if (!confirmed?.maySet(action, field)) record.refuse(field, "read_only");
    }
    await checkPointingByParts(context, model, batch);
  }
  refuseIfAny(403, problems);
  refuseProblems(422, records);
}

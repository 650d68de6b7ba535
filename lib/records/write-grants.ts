import { rightsOf } from "../access/rights";
import { named } from "../i18n/text";
import { type Field, type Model, USER_MODEL_ID } from "../models/definitions";
import { type Problem, refuseIfAny } from "../problems";
import type { Context } from "../query/context";
import { withIds } from "../query/sample";
import { byModel, type PendingRecord, refuseProblems } from "./pending";
import { permitsFor, permitted } from "./permits";
import { readStored } from "./stored";

/** What grants ask of a save beyond the records as it finds them: of what they point to, and of what they become. */

/** The actor's own record of `user`, and those that it points to by the fields that their grants go by. */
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

/** The records in which the actor has pointed a reference at something that they may not read. */
export async function pointingOutOfSight(
  context: Context,
  model: Model,
  field: Field,
  batch: PendingRecord[],
): Promise<PendingRecord[]> {
  const rights = rightsOf(context);
  const targetOf = (record: PendingRecord): string => String(record.values.get(field));
  let suspects = rights.areFull ? [] : batch.filter(({ chosen }) => chosen.has(field));
  for (const target of context.catalog.targetsOf(field)) {
    const readable = await permitted(context, target, suspects.map(targetOf));
    suspects = suspects.filter((record) => !readable.has(targetOf(record)));
    const own = suspects.length > 0 ? await ownTargets(context, target) : [];
    suspects = suspects.filter((record) => !own.includes(targetOf(record)));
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

/** Once everything is written: nobody has made a record outside their scope, or moved one out of it. */
export async function checkScopes(context: Context, records: PendingRecord[]): Promise<void> {
  const problems: Problem[] = [];
  for (const [model, batch] of byModel(records.filter((record) => record.permit && record.isChanged))) {
    const permits = await permitsFor(
      context,
      model,
      batch.map(({ id }) => String(id)),
    );
    for (const record of batch) {
      const { action, place, chosen } = record;
      const permit = permits.get(String(record.id));
      if (!permit?.may(action) || !(action === "create" || permit.may("read"))) {
        const params = { action, model: named(model) };
        problems.push({
          path: place.path.replace(/\.$/, ""),
          index: place.index,
          code: "out_of_scope",
          params,
        });
      }
      for (const field of action === "create" ? chosen : []) {
        if (!permit?.maySet("create", field)) record.refuse(field, "read_only");
      }
    }
  }
  refuseIfAny(403, problems);
  refuseProblems(422, records);
}

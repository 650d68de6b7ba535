import type { Change, TotalChange } from "../../../events/change";
import { named } from "../../../i18n/text";
import type { Field } from "../../../models/definitions";
import { refusal } from "../../../problems";
import { store } from "../../../store";
import type { Postponed, WriteContext } from "../../context";
import { subscribersOf } from "../subscribers";
import { type NotedChange, readChange } from "./noted-changes";
import { touchPostponedOwners } from "./owners";

function targetsByField(changes: Change[]): Map<Field, Set<string>> {
  const targets = new Map<Field, Set<string>>();
  for (const [field, id] of changes.flatMap((change) => [...change.new])) {
    targets.set(field, (targets.get(field) ?? new Set<string>()).add(String(id)));
  }
  return targets;
}

/** Each target was there when its batch was checked, but nothing has kept it from being deleted since. */
async function lockReferenced({ db, catalog }: WriteContext, changes: Change[]): Promise<void> {
  for (const [field, ids] of targetsByField(changes)) {
    for (const target of catalog.targetsOf(field)) {
      for (const [id, subtype] of await store.lock(db, target, [...ids], "refer")) {
        if (catalog.canPointTo(field, catalog.modelById(subtype))) ids.delete(id);
      }
    }
    if (ids.size > 0) throw refusal(409, "targets_gone_meanwhile", { field: named(field), count: ids.size });
  }
}

/** Does for some changes what their batches left undone, now under the locks that a save would have taken. */
export async function settle(
  context: WriteContext,
  noted: NotedChange[],
  { hasOwners: hadOwnersFree }: Postponed,
): Promise<void> {
  const { catalog } = context;
  const changes = noted.flatMap((one) => (one.action === "own" ? [] : readChange(catalog, one)));
  await lockReferenced(context, changes);
  await touchPostponedOwners(
    context,
    noted.flatMap(({ action, model, id }) =>
      action === "own" ? { id, model: catalog.modelById(model) } : [],
    ),
  );
  const totals: TotalChange[] = [];
  for (const subscriber of subscribersOf(context)) {
    await subscriber.receive(
      { ...context, staged: [], refusalStatus: 422, hadOwnersFree },
      { changes: subscriber.locksRelated ? [...changes, ...context.changes] : context.changes, totals },
    );
  }
}

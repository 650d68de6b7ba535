import { lockClasses, lockForTransaction, shareForTransaction } from "../../db/advisory-locks";
import type { Subscriber } from "../../events/subscriber";
import { type Dependencies, dependenciesOf } from "../../formula/dependencies";
import { type Expression, partsOf } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import type { Catalog } from "../../models/catalog";
import { type Model, rootId } from "../../models/definitions";
import { locksReaching } from "../../models/record-locks";
import type { Context } from "../../query/context";
import { store } from "../../store";
import { affects } from "../checks/whole-model";
import type { FinishContext } from "../context";
import { type ChangeGroup, groupChanges, groupOfTotal, referencesFollowed, staleBy } from "../totals/stale";

/**
 * A `when` such as `period.closed` lets a write to one record lock others. That write must wait for the saves that have
 * found those unlocked, and later saves must wait for it.
 */

interface Watcher extends Pick<Dependencies, "reads" | "readsWholeModel"> {
  model: Model;
  when: Expression;
}

const cache = new WeakMap<Catalog, Watcher[]>();

/** The locks that read other records, each with only those reads. */
function watchersIn(catalog: Catalog): Watcher[] {
  const watchers =
    cache.get(catalog) ??
    catalog.models.flatMap((model) => {
      if (!model.lock) return [];
      const when = Formulas.of(catalog).lock(model);
      const { reads: all, readsWholeModel } = dependenciesOf(catalog, when);
      const reads = all.filter(({ path }) => path.length > 0);
      return reads.length > 0 || readsWholeModel ? { model, when, reads, readsWholeModel } : [];
    });
  cache.set(catalog, watchers);
  return watchers;
}

function watchersOver(catalog: Catalog, model: Model): Watcher[] {
  const reaching = locksReaching(catalog, model);
  return watchersIn(catalog).filter((watcher) => reaching.includes(watcher.model));
}

/** No reference leads from the records of `@model` to those that they lock, so an advisory lock stands in for the rows. */
export async function shareWholeModels({ db, catalog }: Context, model: Model): Promise<void> {
  for (const watcher of watchersOver(catalog, model).filter(({ readsWholeModel }) => readsWholeModel)) {
    await shareForTransaction(db, [lockClasses.recordLock, watcher.model.id]);
  }
}

/** Whether writing a model's records or links can itself lock their owners, before any total is stored. */
export function mayLockOwners(catalog: Catalog, model: Model): boolean {
  const isWritten = (table: number): boolean =>
    table === rootId(model) || catalog.manyToManysIn(catalog.modelById(table)).length > 0;
  return watchersOver(catalog, model).some(
    ({ reads, readsWholeModel }) => readsWholeModel || reads.some(({ table }) => isWritten(table)),
  );
}

function changesWholeModel({ model, when }: Watcher, group: ChangeGroup): boolean {
  const isOfOwnTable = partsOf(when, { deep: true }).some(
    ({ part }) => part.node === "all" && part.type.model && rootId(part.type.model) === rootId(model),
  );
  return (group.table !== rootId(model) || isOfOwnTable) && affects(group, when);
}

/** Locks the rows of the records that a write may have locked. */
export const lockedFromAfar: Subscriber<FinishContext> = {
  locksRelated: true,
  fieldsOnDelete: (catalog, model) => referencesFollowed(watchersIn(catalog), model),

  async receive(context, { changes, totals }) {
    const { db, catalog } = context;
    const watchers = watchersIn(catalog);
    const groups = watchers.length > 0 ? [...groupChanges(changes), ...totals.map(groupOfTotal)] : [];
    for (const watcher of watchers) {
      const { model, reads, readsWholeModel } = watcher;
      if (readsWholeModel && groups.some((group) => changesWholeModel(watcher, group))) {
        await lockForTransaction(db, [lockClasses.recordLock, model.id]);
      }
      const reached = new Set(await staleBy(context, reads, groups));
      if (reached.size > 0) await store.lock(db, model, [...reached], "update");
    }
  },
};

import { sql } from "../../db/sql";
import { asIn, type Field, isWritable } from "../../models/definitions";
import { ownerFields } from "../../models/ownership";
import type { Relation } from "../../models/relations";
import { siteWideId } from "../../models/tables";
import { instant } from "../../query/from";
import { withIds } from "../../query/sample";
import { store } from "../../store";
import type { StagedInput } from "../write/stage/staging";
import type { WriteContext } from "../context";
import type { PendingRecord } from "../write/pending";
import { permitsFor, permitted } from "../grants/permits";
import { type Return, stageReturns } from "../operations/returns";
import { differsIn, readStored, type Stored } from "../read/stored";
import { type Trashed, trashedWith } from "../operations/trash";
import { type OldVersion, readOldVersions } from "../history/old-versions";
import { changeBack, changedSince, type Reversal, valuesBack } from "../history/reversal";
import type { Owner } from "./owners";
import { type Child, readTree, type Tree } from "./tree";

/**
 * Reverts an owner's children with it: added ones are deleted, removed ones are restored and edited ones are changed
 * back. Children that the actor cannot see are left alone.
 */

interface Trees {
  root: string;
  then: Tree;
  seen?: Tree;
  now: Tree;
}

const keyOf = ({ model, id }: Owner): string => siteWideId(model, id);
const idsOf = (rows: { id: string }[]): string[] => rows.map(({ id }) => id);

function byRelation(children: Iterable<Child>): Map<Relation, Child[]> {
  const groups = new Map<Field, [Relation, Child[]]>();
  for (const child of children) {
    const group = groups.get(child.relation.field) ?? [child.relation, []];
    groups.set(child.relation.field, group);
    group[1].push(child);
  }
  return new Map(groups.values());
}

async function readLive(
  context: WriteContext,
  { target }: Relation,
  children: Child[],
): Promise<Map<string, Stored>> {
  const root = context.catalog.rootOf(target);
  const rows = await readStored(context, root, { where: withIds(idsOf(children)) });
  return new Map(rows.map((row) => [row.id, row]));
}

/** The children as the actor last saw them, and as they are. One that has not changed since has no old version. */
async function seenVersions(
  { context }: Reversal,
  { seen }: Trees,
  { target }: Relation,
  children: Child[],
  live: Map<string, Stored>,
): Promise<Map<string, Stored>> {
  const rows = children.flatMap((child) => seen?.get(keyOf(child)) ?? []);
  const isCurrent = ({ id, version }: Child): boolean => live.get(id)?.version === version;
  const root = context.catalog.rootOf(target);
  const old = await readOldVersions(
    context,
    root,
    rows.filter((row) => !isCurrent(row)),
  );
  return new Map(
    rows.flatMap(({ id }) => {
      const version = old.get(id) ?? live.get(id);
      return version ? [[id, version]] : [];
    }),
  );
}

/**
 * For each child that has since moved here, the id of its former owner if that still exists, or null if it had none.
 */
async function formerOwners(
  { context, to }: Reversal,
  { root, then, now }: Trees,
  { target, field }: Relation,
  ids: string[],
): Promise<Map<string, unknown>> {
  const versions = await readStored(context, target, {
    ...{ fields: [field], withOld: true, ids },
    where: (select) => sql`${select.hasId(ids)} AND ${select.source.alias}.ended_at > ${instant(to)}`,
  });
  const models = context.catalog.targetsOf(field);
  const isOutside = (key: string): boolean => key !== root && !then.has(key) && !now.has(key);
  const moves = versions
    .sort((a, b) => a.version - b.version)
    .map(({ id, values }) => [id, values.get(field)] as const)
    .filter(([, owner]) => isOutside(siteWideId(models[0], owner)));
  const owners = moves.flatMap(([, owner]) => (owner === null ? [] : String(owner)));
  const standing = new Set<unknown>([null]);
  for (const model of owners.length > 0 ? models : []) {
    for (const id of (await store.lock(context.db, model, owners, "refer")).keys()) standing.add(id);
  }
  return new Map(moves.filter(([, owner]) => standing.has(owner)));
}

/** A child that was added goes to the trash, and one that was moved here goes back. Its own children follow it. */
async function stageAdded(reversal: Reversal, trees: Trees): Promise<void> {
  const { context, changeset, isUndo } = reversal;
  const going: Tree = new Map();
  for (const [key, child] of trees.now) {
    const isOthers = isUndo && !trees.seen?.has(key) && !going.has(child.owner);
    if (!trees.then.has(key) && !isOthers) going.set(key, child);
  }
  for (const [relation, all] of byRelation(going.values())) {
    const { key, target, field } = relation;
    const visible = await permitted(context, target, idsOf(all), (permit) => permit.shows(field));
    const children = all.filter(({ id }) => visible.has(id));
    const live = await readLive(context, relation, trees.seen ? children : []);
    const seen = await seenVersions(reversal, trees, relation, children, live);
    for (const [id, now] of live) {
      const old = seen.get(id);
      if (!old || [...old.values.keys()].some((other) => differsIn(other, old, now))) {
        throw await changedSince(context, target, id);
      }
    }
    const ids = idsOf(children.filter(({ owner }) => !going.has(owner)));
    const homes = await formerOwners(reversal, trees, relation, ids);
    const moves = [...homes].map(([id, owner]) => ({ id, values: { [field.key]: owner } }));
    await changeset.stage(target, moves, () => ({ path: `${key}.` }));
    const removed = ids.filter((id) => !homes.has(id));
    if (removed.length > 0) changeset.removals.push({ model: target, ids: removed });
  }
}

/** A child that is no longer stored, as it should come back. */
interface Removed {
  child: Child;
  then: OldVersion;
}

/** Edits the children that are still stored, under this owner or another, and gives those that are not. */
async function stageChanged(reversal: Reversal, trees: Trees, differing: Child[]): Promise<Removed[]> {
  const { context, changeset } = reversal;
  const removed: Removed[] = [];
  for (const [relation, children] of byRelation(differing)) {
    const { target, field } = relation;
    const [root, path] = [context.catalog.rootOf(target), `${relation.key}.`];
    const live = await readLive(context, relation, children);
    const old = await readOldVersions(context, root, children);
    const seen = await seenVersions(reversal, trees, relation, children, live);
    const permits = await permitsFor({ ...context, withTrash: true }, root, idsOf(children));
    const inputs: StagedInput[] = [];
    for (const child of children) {
      const { id } = child;
      const [then, now, permit] = [old.get(id), live.get(id), permits.get(id)];
      if (!then || [then.permit, permit].some((one) => one && !(one.may("read") && one.shows(field)))) {
        continue;
      }
      const hasLeft = !trees.now.has(keyOf(child));
      if (trees.seen?.has(keyOf(child)) === hasLeft) throw await changedSince(context, root, id);
      if (!now) removed.push({ child, then });
      else inputs.push(await changeBack(reversal, { then, seen: seen.get(id), now, permit, path }));
    }
    const edits = inputs.filter(
      ({ values, model, draft, copy }) =>
        Object.keys(values).length > 0 || (model ?? draft ?? copy) !== undefined,
    );
    await changeset.stage(root, edits, () => ({ path }));
  }
  return removed;
}

/** Brings children back from the trash, with their links, and with the values that they had then. */
async function stageTrashed(reversal: Reversal, trees: Trees, removed: Removed[]): Promise<void> {
  const { context, changeset } = reversal;
  const { db, catalog } = context;
  const returning = new Map<string, Trashed>();
  const returns = new Map<Trashed, Return>();
  const versions = new Map(removed.map(({ then }) => [then.id, then]));
  for (const [{ key, target }, children] of byRelation(removed.map(({ child }) => child))) {
    const root = catalog.rootOf(target);
    const deletions = new Map<string, string[]>();
    for (const [id, deletion] of await store.findInTrash(db, root, idsOf(children))) {
      if (!deletions.has(deletion)) deletions.set(deletion, []);
      deletions.get(deletion)?.push(id);
    }
    for (const ids of deletions.values()) {
      for (const [id, row] of await trashedWith(context, root, ids)) {
        if (!returning.has(id)) returning.set(id, row);
      }
    }
    const permits = await permitsFor({ ...context, withTrash: true }, root, idsOf(children));
    for (const { id } of children) {
      const [then, now, permit] = [versions.get(id), returning.get(id), permits.get(id)];
      if (!then || !now) continue;
      const path = `${key}.`;
      const { values, draft } = await valuesBack(reversal, {
        then: { ...then, model: now.model },
        now,
        permit,
        path,
      });
      // If the linked record has since been deleted, the link was deleted with it.
      const mayWait = catalog.manyToManysIn(target).length > 0;
      returns.set(now, { path, values, draft, permit, mayWait });
    }
  }
  // What was added to a child after that moment, and deleted with it, stays in the trash.
  for (const { id, model, values } of returning.values()) {
    const isLater = (field: Field): boolean =>
      trees.then.has(String(values.get(field))) && !trees.then.has(id);
    if (ownerFields(catalog, model).some(isLater)) returning.delete(id);
  }
  await stageReturns(changeset, context, returning, returns);
}

/** An adopted table has no trash, so its rows are inserted again from their snapshots. */
async function stageRecreated({ context, changeset }: Reversal, removed: Removed[]): Promise<void> {
  const newIds = new Map<string, string | undefined>();
  for (const { child, then } of removed) {
    const { model, relation } = child;
    const [id = ""] = await changeset.newIds(model, 1);
    newIds.set(keyOf(child), id);
    const values = [...then.values]
      .filter(([field]) => isWritable(asIn(model, field)))
      .map(([field, value]): [Field, unknown] => {
        const [target] = context.catalog.targetsOf(field);
        return [field, (target && newIds.get(siteWideId(target, value))) ?? value];
      });
    await changeset.stage(model, [{ values: {}, copy: { id, values }, texts: then.texts }], () => ({
      path: `${relation.key}.`,
    }));
  }
}

export async function stageChildrenBack(reversal: Reversal, owner: PendingRecord): Promise<void> {
  const { context, changeset, to, seenAt, isUndo } = reversal;
  const root = { id: String(owner.id), model: owner.model };
  const then = await readTree(context, [root], to);
  const seen = seenAt ? await readTree(context, [root], seenAt) : undefined;
  const now = await readTree(context, [root]);
  if (then.size + now.size === 0) return;
  const trees = { root: keyOf(root), then, seen, now };
  changeset.isLinked = true;
  changeset.parents.add(owner);

  const isSameIn = (tree: Tree | undefined, child: Child): boolean =>
    tree?.get(keyOf(child))?.version === child.version;
  const differing = [...then.values()].filter(
    (child) => !isSameIn(now, child) && !(isUndo && isSameIn(seen, child)),
  );
  // A child that has moved to another owner comes back without what was added to it there.
  const absent = differing.filter((child) => !now.has(keyOf(child)));
  const elsewhere = isUndo ? [] : await readTree(context, absent);
  const removed = await stageChanged(reversal, trees, differing);
  await stageAdded(reversal, { ...trees, now: new Map([...now, ...elsewhere]) });
  await stageRecreated(
    reversal,
    removed.filter(({ child }) => !store.traits(child.model).hasTrash),
  );
  await stageTrashed(
    reversal,
    trees,
    removed.filter(({ child }) => store.traits(child.model).hasTrash),
  );
}

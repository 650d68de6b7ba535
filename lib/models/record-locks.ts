import type { Catalog } from "./catalog";
import { type Field, type LockException, type Model, type ModelLock, rootId } from "./definitions";
import { ownerFields } from "./ownership";
import { crossings, type Relation } from "./relations";

/** Which records a model's `lock` can reach: its own, the children that they own, and their links. */

/** A lock and the model that declares it. */
export interface OwnedLock {
  model: Model;
  lock: ModelLock;
}

/** A reference that makes its record a part of its target: an owned child, or a link of the target's many-to-many. */
export interface Tie {
  reference: Field;
  /** The names under which the target's lock can except such parts. */
  names: LockException[];
}

/** A tie, and the record that it leads to. */
export type Owning = [tie: Tie, ownerId: string];

export function exceptionFor({ field, isReverse }: Pick<Relation, "field" | "isReverse">): LockException {
  return isReverse ? { reverse: field.id } : { field: field.id };
}

export function excepts({ except = [] }: ModelLock, name: LockException): boolean {
  return except.some((other) =>
    "field" in name
      ? "field" in other && other.field === name.field
      : "reverse" in other && other.reverse === name.reverse,
  );
}

/** The fields and reverse relations that a model's lock can except, those of its subtypes too, by key. */
export function exceptable(catalog: Catalog, model: Model): { key: string; name: LockException }[] {
  const reverses = catalog.family(model).flatMap((member) => catalog.relationsOf(member));
  return [
    ...catalog.familyFields(model).map(({ key, id }) => ({ key, name: { field: id } })),
    ...[
      ...new Map(reverses.filter(({ isReverse }) => isReverse).map((one) => [one.field, one])).values(),
    ].map((relation) => ({ key: relation.key, name: exceptionFor(relation) })),
  ];
}

/** The locks that some of a table's records may meet. */
export function locksIn(catalog: Catalog, model: Model): OwnedLock[] {
  return catalog
    .family(catalog.rootOf(model))
    .flatMap((member) => (member.lock ? { model: member, lock: member.lock } : []));
}

function allTies(catalog: Catalog, root: Model): Tie[] {
  const names = new Map(
    ownerFields(catalog, root).map((field): [Field, LockException[]] => [field, [{ reverse: field.id }]]),
  );
  for (const { field, link } of catalog.manyToManysIn(root)) {
    for (const [end] of crossings(link)) names.set(end, [...(names.get(end) ?? []), { field: field.id }]);
  }
  return [...names].map(([reference, all]) => ({ reference, names: all }));
}

/** By the id of each root model that a lock reaches, the ties by which one does. */
function findReach(catalog: Catalog): Map<number, Tie[]> {
  const reached = new Set(catalog.models.filter(({ lock }) => lock).map(rootId));
  const roots = reached.size > 0 ? catalog.storedModels.filter((model) => rootId(model) === model.id) : [];
  const ties = new Map(roots.map((root) => [root.id, allTies(catalog, root)]));
  const leadsInto = ({ reference }: Tie, test: (table: number) => boolean): boolean =>
    catalog.targetsOf(reference).map(rootId).some(test);
  for (const table of reached) {
    for (const [id, own] of ties) {
      if (own.some((tie) => leadsInto(tie, (other) => other === table))) reached.add(id);
    }
  }
  return new Map(
    [...reached].map((id) => [
      id,
      (ties.get(id) ?? []).filter((tie) => leadsInto(tie, (table) => reached.has(table))),
    ]),
  );
}

const reaches = new WeakMap<Catalog, Map<number, Tie[]>>();

function reachOf(catalog: Catalog): Map<number, Tie[]> {
  const reach = reaches.get(catalog) ?? findReach(catalog);
  reaches.set(catalog, reach);
  return reach;
}

export function canBeLocked(catalog: Catalog, model: Model): boolean {
  return reachOf(catalog).has(rootId(model));
}

/** The ties by which a lock can reach the records of a model's table. */
export function tiesOf(catalog: Catalog, model: Model): Tie[] {
  return reachOf(catalog).get(rootId(model)) ?? [];
}

/** Whether the records of a model's table can have parts that a lock reaches through them. */
export function hasParts(catalog: Catalog, model: Model): boolean {
  return [...reachOf(catalog).values()]
    .flat()
    .some(({ reference }) => catalog.targetsOf(reference).some((target) => rootId(target) === rootId(model)));
}

/** The models whose locks can reach the records of a model's table. */
export function locksReaching(catalog: Catalog, model: Model): Model[] {
  const roots = new Set([catalog.rootOf(model)]);
  for (const root of roots) {
    for (const { reference } of tiesOf(catalog, root)) {
      for (const target of catalog.targetsOf(reference)) roots.add(catalog.rootOf(target));
    }
  }
  return [...roots].flatMap((root) => locksIn(catalog, root).map((owned) => owned.model));
}

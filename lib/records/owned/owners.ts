import type { Field, Model } from "../../models/definitions";
import { ownerFields } from "../../models/ownership";
import { siteWideId } from "../../models/tables";
import { type Context, unrestricted } from "../../query/context";
import { Select } from "../../query/select";
import type { Patch } from "../../store/store";
import { type CheckContext, lockRelated, type WriteContext } from "../context";

/**
 * A record and its owned children are versioned together. For example, any write to a line gives its order a version.
 */

/** A record with its own subtype. */
export interface Owner {
  id: string;
  model: Model;
}

/** Stored records, and the values that records are being given. */
interface Children {
  ids?: string[];
  patches?: Patch[];
}

async function storedTargets(context: Context, field: Field, ids: string[]): Promise<string[]> {
  if (ids.length === 0) return [];
  const select = new Select(unrestricted(context), context.catalog.ownerOf(field));
  const target = select.column(field);
  const rows = await context.db.$queryRaw<{ id: string }[]>`
    SELECT DISTINCT ${target}::text AS id FROM ${select.from} WHERE ${select.hasId(ids)} AND ${target} IS NOT NULL`;
  return rows.map(({ id }) => id);
}

/**
 * Locks the owners of some records, their own owners first, and gives them all. Call it before locking the records:
 * an order's form locks the order and then its lines, so the opposite order could deadlock.
 */
export async function lockOwners(
  context: CheckContext,
  model: Model,
  { ids = [], patches = [] }: Children,
  skipped = new Set<string>(),
): Promise<Owner[]> {
  const { catalog } = context;
  const owners: Owner[][] = [];
  for (const field of ownerFields(catalog, catalog.rootOf(model))) {
    const given = patches.map(({ values }) => values.get(field)).filter((id) => typeof id === "string");
    const targets = new Set([...(await storedTargets(context, field, ids)), ...given]);
    const models = catalog.targetsOf(field);
    const unseen = [...targets].filter((id) => !skipped.has(siteWideId(models[0], id)));
    for (const id of unseen) skipped.add(siteWideId(models[0], id));
    for (const owner of unseen.length > 0 ? models : []) {
      owners.push(await lockOwners(context, owner, { ids: unseen }, skipped));
      const locked = await lockRelated(context, owner, unseen, "update");
      owners.push([...locked].map(([id, subtype]) => ({ id, model: catalog.modelById(subtype) })));
    }
  }
  return owners.flat();
}

/** Notes that these locked records are about to be written, so that their old and new owners get a version. */
export async function noteOwners(context: WriteContext, model: Model, children: Children): Promise<void> {
  for (const owner of await lockOwners(context, model, children, new Set(context.owners.keys()))) {
    context.owners.set(siteWideId(owner.model, owner.id), owner);
  }
}

export function idsByModel(owners: Owner[]): Map<Model, string[]> {
  const groups = new Map(owners.map(({ model }): [Model, string[]] => [model, []]));
  for (const { model, id } of owners) groups.get(model)?.push(id);
  return groups;
}

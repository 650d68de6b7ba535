import { rightsOf } from "../../access/rights";
import { sql } from "../../db/sql";
import type { Model } from "../../models/definitions";
import { leadsToOwner } from "../../models/ownership";
import type { Link, Relation } from "../../models/relations";
import { store } from "../../store";
import type { Changeset } from "../write/stage/changeset";
import type { WriteContext } from "../context";
import { linkChanges, manyToManyOf } from "./link-events";
import { seenLinks, storedLinks } from "../write/stage/links";
import { stageReturn } from "../operations/returns";
import { readStored, type Stored } from "../read/stored";
import { trashedWith } from "../operations/trash";

/** An adopted table's past links are unknown, and links that the record owns are reverted as its children. */
export function revertibleLinks(context: WriteContext, model: Model): (Relation & { link: Link })[] {
  const areChildren = (link: Link): boolean =>
    leadsToOwner(context.catalog, link.near) && !rightsOf(context).isUngrantedLinkModel(link.model);
  return manyToManyOf(context.catalog, model).filter(
    ({ link }) => !store.traits(link.model).hasOtherWriters && !areChildren(link),
  );
}

/** The records that were linked or unlinked at some moments. */
export async function relinkedAt(
  context: WriteContext,
  link: Link,
  id: string,
  moments: string[],
): Promise<string[]> {
  const changeAt = await linkChanges(context, link, [id], moments);
  return moments
    .flatMap((moment) => changeAt(id, moment) ?? [])
    .flatMap(({ added, removed }) => [...added, ...removed].map((one) => one.id));
}

/** When the versions after an old one began. */
export async function laterMoments(context: WriteContext, model: Model, old: Stored): Promise<string[]> {
  const later = await readStored(context, context.catalog.rootOf(model), {
    fields: [],
    where: (select) => sql`${select.hasId([old.id])} AND ${select.version} > ${String(old.version)}::bigint`,
    withOld: true,
  });
  return later.map(({ since }) => since);
}

/**
 * Returns the edit that restores a record's links as of a timestamp, limited to the records `among` if given. A link
 * with fields of its own is restored from the trash instead.
 */
export async function revertLinks(
  changeset: Changeset,
  context: WriteContext,
  relation: Relation & { link: Link },
  recordId: string,
  moment: string,
  among?: Set<string>,
): Promise<{ add: string[]; remove: string[] }> {
  const { key, link, target } = relation;
  const linksAt = async (asOf?: string): Promise<Map<string, string>> => {
    const links = await seenLinks(
      { ...context, withTrash: true },
      relation,
      await storedLinks({ ...context, asOf }, link, recordId),
    );
    return new Map(links.filter((row) => among?.has(row.target) ?? true).map((row) => [row.target, row.id]));
  };
  const [then, now] = [await linksAt(moment), await linksAt()];
  // If the linked record has since been deleted, the link was deleted with it.
  const missing = await store.lock(
    context.db,
    target,
    [...then.keys()].filter((id) => !now.has(id)),
    "refer",
  );
  const add: string[] = [];
  for (const id of missing.keys()) {
    const returning = link.model.isLink
      ? undefined
      : await trashedWith(context, link.model, [String(then.get(id))]);
    if (returning?.size) await stageReturn(changeset, context, returning, { path: `${key}.` });
    else add.push(id);
  }
  return { add, remove: [...now.keys()].filter((id) => !then.has(id)) };
}

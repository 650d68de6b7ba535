import { Permit } from "../access/permit";
import { rightsOf } from "../access/rights";
import { joined, sql } from "../db/sql";
import type { LinkEdit } from "../fields/references";
import { crossings, type Link, type Relation } from "../models/relations";
import type { Context } from "../query/context";
import { Select } from "../query/select";
import { store } from "../store";
import type { Changeset } from "./changeset";
import { PendingRecord } from "./pending";
import { permitsFor, permitted } from "./permits";

export interface StoredLink {
  id: string;
  target: string;
}

/** The links that a record has to the given records, or to any. */
export async function storedLinks(
  context: Context,
  link: Link,
  id: string,
  among?: string[],
): Promise<StoredLink[]> {
  const ends = crossings(link).map(([near, far]) => {
    const select = new Select(context, link.model);
    const [target, isOwn] = [select.column(far), select.refersTo(near, [id])];
    const isWanted = among ? select.refersTo(far, among) : sql`${target} IS NOT NULL`;
    return sql`SELECT ${select.id}::text, ${target}::text AS target FROM ${select.from} WHERE ${isOwn} AND ${isWanted}`;
  });
  return context.db.$queryRaw`${joined(ends, " UNION ALL ")}`;
}

/** Those that the actor can see. An edit leaves the others as they are. */
export async function seenLinks(
  context: Context,
  { field, target, link, isReverse }: Relation,
  links: StoredLink[],
): Promise<StoredLink[]> {
  const ids = links.map(({ id }) => id);
  const isGoverned = link && !rightsOf(context).areMereLinks(link.model);
  const rows = isGoverned ? await permitted(context, link.model, ids) : new Set(ids);
  const targets = await permitted(
    context,
    target,
    links.map((one) => one.target),
    (permit) => !isReverse || permit.shows(field),
  );
  return links.filter((one) => rows.has(one.id) && targets.has(one.target));
}

/** From the reverse side, an edit changes a field of the records at the other end. */
async function mayEditOwners(context: Context, { field, target }: Relation, ids: string[]): Promise<boolean> {
  const permits = [...(await permitsFor(context, target, ids)).values()];
  return permits.every(
    (permit) => !permit?.may("read") || (permit.may("update") && permit.maySet("update", field)),
  );
}

/** Turns an edit of a many-to-many into link records to add and remove. One that changes nothing is dropped. */
export async function stageLinks(
  changeset: Changeset,
  record: PendingRecord,
  relation: Relation,
  edit: LinkEdit,
): Promise<void> {
  const { link, field, key } = relation;
  if (!link) return;
  const { context, purpose } = changeset;
  const rights = rightsOf(context);
  const id = await changeset.idOf(record);
  // The other side may be making the same link at this moment.
  if (purpose === "save" && (relation.isReverse || link.symmetrical)) {
    await store.lock(context.db, relation.target, [...edit.add, ...edit.remove], "update");
  }
  const among = edit.replace ? undefined : [...edit.add, ...edit.remove];
  const stored = record.isNew
    ? []
    : await seenLinks(context, relation, await storedLinks(context, link, id, among));
  const [wanted, linked] = [new Set(edit.add), new Set(stored.map(({ target }) => target))];
  const gone = stored.filter(({ target }) => !wanted.has(target));
  const added = edit.add.filter((target) => !linked.has(target));
  const moved = [...gone.map(({ target }) => target), ...added];
  if (moved.length === 0) return void record.links.delete(relation);
  if (relation.isReverse && !(await mayEditOwners(context, relation, moved))) {
    return record.refuse(field, "read_only", {}, key);
  }
  const isGoverned = !rights.areFull && !rights.areMereLinks(link.model);
  if (purpose === "save") rights.requirePossible("update", link.model);
  if (purpose === "save" && isGoverned && added.length > 0) rights.authorize("create", link.model);
  if (gone.length > 0) changeset.removals.push({ model: link.model, ids: gone.map((row) => row.id) });

  const ids = await changeset.newIds(link.model, added.length);
  for (const [index, target] of added.entries()) {
    const row = new PendingRecord(record.catalog, link.model, null);
    // A field of the link itself keeps its own name in the message.
    row.reportsTo = (code, { field: label = "", ...params }) =>
      record.refuse(field, code, link.model.isLink ? params : { ...params, field: label }, key);
    row.linkPath = record.place.path + key;
    row.id = ids[index] ?? null;
    row.permit = isGoverned ? Permit.provisional(rights, link.model) : undefined;
    row.chosen.add(link.far);
    row.values.set(link.near, id);
    row.set(link.far, { id: target, model: relation.target.key });
    changeset.records.push(row);
  }
}

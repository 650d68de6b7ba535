import { authorize } from "../access/actor";
import { joined, sql } from "../db/sql";
import type { LinkEdit } from "../fields/references";
import { crossings, type Link, type Relation } from "../models/relations";
import type { Context } from "../query/context";
import { Select } from "../query/select";
import { store } from "../store";
import type { Changeset } from "./changeset";
import { PendingRecord } from "./pending";

/** The links that a record has to the given records, or to any. */
export async function storedLinks(
  context: Context,
  link: Link,
  id: string,
  among?: string[],
): Promise<{ id: string; target: string }[]> {
  const ends = crossings(link).map(([near, far]) => {
    const select = new Select(context, link.model);
    const [target, isOwn] = [select.column(far), select.refersTo(near, [id])];
    const isWanted = among ? select.refersTo(far, among) : sql`${target} IS NOT NULL`;
    return sql`SELECT ${select.id}::text, ${target}::text AS target FROM ${select.from} WHERE ${isOwn} AND ${isWanted}`;
  });
  return context.db.$queryRaw`${joined(ends, " UNION ALL ")}`;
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
  const id = await changeset.idOf(record);
  // The other side may be making the same link at this moment.
  if (changeset.purpose === "save" && (relation.isReverse || link.symmetrical)) {
    await store.lock(changeset.context.db, relation.target, [...edit.add, ...edit.remove], "update");
  }
  const stored = record.isNew
    ? []
    : await storedLinks(
        changeset.context,
        link,
        id,
        edit.replace ? undefined : [...edit.add, ...edit.remove],
      );
  const [wanted, linked] = [new Set(edit.add), new Set(stored.map(({ target }) => target))];
  const gone = stored.filter(({ target }) => !wanted.has(target)).map((row) => row.id);
  const added = edit.add.filter((target) => !linked.has(target));
  if (gone.length > 0) changeset.removals.push({ model: link.model, ids: gone });
  if (gone.length + added.length === 0) record.links.delete(relation);
  else if (link.model.table && changeset.purpose === "save") {
    authorize(changeset.context.actor, "update", link.model);
  }

  const ids = await changeset.newIds(link.model, added.length);
  for (const [index, target] of added.entries()) {
    const row = new PendingRecord(record.catalog, link.model, null);
    // A field of the link itself keeps its own name in the message.
    row.reportsTo = (code, { field: label = "", ...params }) =>
      record.refuse(field, code, link.model.isLink ? params : { ...params, field: label }, key);
    row.linkPath = record.place.path + key;
    row.id = ids[index] ?? null;
    row.values.set(link.near, id);
    row.set(link.far, { id: target, model: relation.target.key });
    changeset.records.push(row);
  }
}

import { mirrorOf } from "../../../access/mirrors";
import { Permit } from "../../../access/permit";
import { rightsOf } from "../../../access/rights";
import { joined, sql } from "../../../db/sql";
import type { LinkEdit } from "../../../fields/references";
import { groupBy } from "../../../group-by";
import { named } from "../../../i18n/text";
import { crossings, type Link, type Relation } from "../../../models/relations";
import type { Context } from "../../../query/context";
import { Select } from "../../../query/select";
import { store } from "../../../store";
import type { Staging, StoredLink } from "./staging";
import { PendingRecord } from "../pending";
import { permitted } from "../../grants/permits";
import { allowedTargets } from "../../grants/after-write";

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

/** All the links of each of some records, for a many-to-many that is not symmetrical. */
export async function storedLinksOfEach(
  context: Context,
  { model, near, far }: Link,
  ids: string[],
): Promise<Map<string, StoredLink[]>> {
  const select = new Select(context, model);
  const [owner, target, isOwn] = [select.column(near), select.column(far), select.refersTo(near, ids)];
  const links = await context.db.$queryRaw<(StoredLink & { owner: string })[]>`
    SELECT ${select.id}::text, ${owner}::text AS owner, ${target}::text AS target
    FROM ${select.from} WHERE ${isOwn} AND ${target} IS NOT NULL`;
  const found = groupBy(links, (link) => link.owner);
  return new Map(ids.map((id) => [id, found.get(id) ?? []]));
}

/** Those that the actor can see. An edit leaves the others as they are. */
export async function seenLinks(
  context: Context,
  relation: Relation,
  links: StoredLink[],
): Promise<StoredLink[]> {
  const { field, target, link, isReverse } = relation;
  const farField = isReverse ? field : mirrorOf(context.catalog, relation);
  const ids = links.map(({ id }) => id);
  const isGoverned = link && !rightsOf(context).isUngrantedLinkModel(link.model);
  const rows = isGoverned ? await permitted(context, link.model, ids) : new Set(ids);
  const targets = await permitted(
    context,
    target,
    links.map((one) => one.target),
    (permit) => !farField || permit.shows(farField),
  );
  return links.filter((one) => rows.has(one.id) && targets.has(one.target));
}

/** The targets that need no new link. A user may link to themselves without seeing the link, and so may ask twice. */
async function linkedAlready(
  context: Context,
  relation: Relation,
  links: StoredLink[],
): Promise<Set<string>> {
  const { link, target, isReverse } = relation;
  const targetsOf = (some: StoredLink[]): string[] => some.map((one) => one.target);
  const isOneWay = !isReverse && !mirrorOf(context.catalog, relation);
  return isOneWay && link && rightsOf(context).isUngrantedLinkModel(link.model)
    ? allowedTargets(context, target, targetsOf(links))
    : new Set(targetsOf(await seenLinks(context, relation, links)));
}

/** From the reverse side, an edit changes a field of the records at the other end. */
export function editableOwners(
  context: Context,
  { field, target }: Relation,
  ids: string[],
): Promise<Set<string>> {
  return permitted(context, target, ids, (permit) => permit.may("update") && permit.maySet("update", field));
}

async function refuseOwners(
  context: Context,
  record: PendingRecord,
  relation: Relation,
  ids: string[],
): Promise<boolean> {
  const { field, target, key } = relation;
  const editable = await editableOwners(context, relation, ids);
  const barred = ids.filter((id) => !editable.has(id));
  if (barred.length === 0) return false;
  if ((await permitted(context, target, barred)).size > 0) record.refuse(field, "read_only", {}, key);
  else record.refuse(field, "no_such_target", { model: named(target) }, key);
  return true;
}

/** A field that is hidden or read-only on one side cannot be set through its mirror. */
async function isBarredByMirror(context: Context, relation: Relation, ids: string[]): Promise<boolean> {
  const mirror = mirrorOf(context.catalog, relation);
  if (!mirror || rightsOf(context).areFull) return false;
  const bars = (permit: Permit): boolean =>
    !permit.shows(mirror) || (permit.may("update") && !permit.maySet("update", mirror));
  return (await permitted(context, relation.target, ids, bars)).size > 0;
}

/** Turns an edit of a many-to-many into link records to add and remove. One that changes nothing is dropped. */
export async function stageLinks(
  changeset: Staging,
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
  const known = among || relation.isReverse ? undefined : changeset.knownLinks.get(field)?.get(id);
  const stored = record.isNew ? [] : (known ?? (await storedLinks(context, link, id, among)));
  const wanted = new Set(edit.add);
  const gone = await seenLinks(
    context,
    relation,
    stored.filter(({ target }) => !wanted.has(target)),
  );
  const linked = await linkedAlready(
    context,
    relation,
    stored.filter(({ target }) => wanted.has(target)),
  );
  const added = edit.add.filter((target) => !linked.has(target));
  const moved = [...gone.map(({ target }) => target), ...added];
  if (moved.length === 0) return void record.links.delete(relation);
  if (relation.isReverse && (await refuseOwners(context, record, relation, moved))) return;
  if (await isBarredByMirror(context, relation, moved)) return record.refuse(field, "read_only", {}, key);
  record.links.set(relation, { ...edit, remove: gone.map(({ target }) => target) });
  const isGoverned = !rights.areFull && !rights.isUngrantedLinkModel(link.model);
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

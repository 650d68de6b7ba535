import { allOf, sql } from "../../db/sql";
import type { Relation } from "../../models/relations";
import type { RecordLink } from "../../problems";
import { asSeen, type Context } from "../../query/context";
import { recordLinksById, withIds } from "../../query/sample";
import { Select } from "../../query/select";
import { store } from "../../store";
import type { PendingRecord } from "../write/pending";
import type { RowVersion } from "../record";
import { readStored } from "../read/stored";

/** What others have done to a form's inline rows since it was opened. */

/** Those of the records that the actor could once see under this parent. */
async function formerRows(
  context: Context,
  parent: PendingRecord,
  { target, field }: Relation,
  ids: string[],
): Promise<Set<string>> {
  const select = new Select({ ...asSeen(context), withTrash: true }, target, store.versions(target, ids));
  const wasRow = allOf([
    select.hasId(ids),
    sql`${select.source.alias}.ended_at IS NOT NULL`,
    select.refersTo(field, [String(parent.id)]),
    select.test(select.rights?.rows("read", target)) ?? sql`true`,
  ]);
  const rows = await context.db.$queryRaw<{ id: string }[]>`
    SELECT DISTINCT ${select.id}::text FROM ${select.from} WHERE ${wasRow}`;
  return new Set(rows.map(({ id }) => id));
}

/**
 * Finds the rows that someone has deleted or moved away from their parent. A row that was erased, or deleted by another
 * program, leaves no trace, so it counts if the caller gives a version for it.
 */
export async function departedRows(
  context: Context,
  parent: PendingRecord,
  relation: Relation,
  missing: RowVersion[],
): Promise<Set<string>> {
  if (missing.length === 0 || parent.isNew) return new Set();
  const ids = missing.map(({ id }) => id);
  const departed = await formerRows(context, parent, relation, ids);
  const elsewhere = await recordLinksById(context, relation.target, ids);
  for (const { id, version } of missing) if (version !== undefined && !elsewhere.has(id)) departed.add(id);
  return departed;
}

/** Refuses the edit of a row that was deleted or moved, and names the row if it can be restored. */
export async function reportDeparted(
  context: Context,
  parent: PendingRecord,
  { target }: Relation,
  id: string,
  path: string,
): Promise<void> {
  const trashed = [...(await store.findInTrash(context.db, target, [id])).keys()];
  const records: RecordLink[] = [
    ...(await recordLinksById({ ...context, withTrash: true }, target, trashed)).values(),
  ];
  parent.hasConflict = true;
  parent.report(path, "row_removed", {}, { records });
}

/** Refuses the removal of rows that have been edited since the version that the caller saw. */
export async function reportEdited(
  context: Context,
  parent: PendingRecord,
  { target }: Relation,
  removed: (RowVersion & { path: string })[],
): Promise<void> {
  const seen = removed.filter(({ version }) => version !== undefined);
  if (seen.length === 0) return;
  const stored = await readStored(context, target, { fields: [], where: withIds(seen.map(({ id }) => id)) });
  const versions = new Map(stored.map(({ id, version }) => [id, version]));
  const edited = seen.filter(({ id, version }) => versions.get(id) !== version);
  const links = await recordLinksById(
    context,
    target,
    edited.map(({ id }) => id),
  );
  for (const { id, path } of edited) {
    const link = links.get(id);
    parent.hasConflict = true;
    parent.report(path, "removed_row_edited", { title: link?.title ?? "" }, { records: link && [link] });
  }
}

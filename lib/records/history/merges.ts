import type { Model } from "../../models/definitions";
import type { RecordLink } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById } from "../../query/sample";
import { store } from "../../store";

/** Which versions a merge wrote. `records/merge/journal.ts` fills the tables. */

/** The records that were merged into this one, or the one that it was merged into, as far as the reader may see them. */
export interface MergeNote {
  role: "kept" | "merged";
  records: RecordLink[];
}

export async function mergesByVersion(
  context: Context,
  root: Model,
  id: string,
): Promise<Map<number, MergeNote>> {
  const notes = new Map<number, MergeNote>();
  if (!store.traits(root).hasTrash) return notes;
  const rows = await context.db.$queryRaw<{ role: MergeNote["role"]; version: number; other: string }[]>`
    SELECT 'kept' AS role, merge.version, record AS other
    FROM fieldhouse.merge JOIN fieldhouse.merged_record USING (operation) WHERE kept = ${id}
    UNION ALL SELECT 'merged', merged_record.version, kept
    FROM fieldhouse.merge JOIN fieldhouse.merged_record USING (operation) WHERE record = ${id}
    ORDER BY other`;
  const others = rows.map(({ other }) => other);
  const links = await recordLinksById({ ...context, withTrash: true }, root, others);
  for (const { role, version, other } of rows) {
    const [note, link] = [notes.get(version) ?? { role, records: [] }, links.get(other)];
    if (link) note.records.push(link);
    notes.set(version, note);
  }
  return notes;
}

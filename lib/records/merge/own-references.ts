import { sql } from "../../db/sql";
import type { Field } from "../../models/definitions";
import { refusesLoops } from "../../models/trees";
import { withIds } from "../../query/sample";
import { Select } from "../../query/select";
import type { WriteContext } from "../context";
import { readStored } from "../read/stored";
import type { Parties } from "./parties";

/** The parent of the highest merged record that the kept one lies below. Undefined if it lies below none. */
async function placeAbove(
  context: WriteContext,
  { kept, from }: Parties,
  field: Field,
): Promise<string | null | undefined> {
  const select = new Select(context, context.catalog.ownerOf(field));
  const parent = select.column(field);
  const rows = await context.db.$queryRaw<{ id: string; parent: string | null }[]>`
    WITH RECURSIVE above (id, parent) AS (
      SELECT NULL::text, ${kept.id}::text
      UNION SELECT next.* FROM above, LATERAL (
        SELECT ${select.id}::text, ${parent}::text FROM ${select.from} WHERE ${select.hasId(sql`above.parent::bigint`)}
      ) next
    )
    SELECT id, parent FROM above WHERE id IS NOT NULL`;
  const parents = new Map(rows.map((row) => [row.id, row.parent]));
  let place: string | null | undefined;
  for (let id: string | null | undefined = kept.id; id && parents.has(id);) {
    const next: string | null = parents.get(id) ?? null;
    if (from.includes(id)) place = next;
    parents.delete(id);
    id = next;
  }
  return place && from.includes(place) ? null : place;
}

/**
 * New values for the kept record's references into its own model. In a tree it takes the place of a merged ancestor,
 * whose children would otherwise come to lie both above and below it.
 */
export async function ownReferences(context: WriteContext, parties: Parties): Promise<Map<Field, unknown>> {
  const { root, kept, from } = parties;
  const fields = context.catalog
    .referencesTo(root)
    .flatMap(({ field }) => (kept.model.fields.includes(field) ? field : []));
  const [stored] =
    fields.length > 0 ? await readStored(context, root, { fields, where: withIds([kept.id]) }) : [];
  const values = new Map<Field, unknown>();
  for (const [field, target] of stored?.values ?? []) {
    if (target === null) continue;
    const follows = from.includes(String(target)) ? kept.id : undefined;
    const value = refusesLoops(context.catalog, field) ? await placeAbove(context, parties, field) : follows;
    if (value !== undefined) values.set(field, value);
  }
  return values;
}

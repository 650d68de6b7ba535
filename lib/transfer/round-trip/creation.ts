import type { Model } from "../../models/definitions";
import { type Context, unrestricted } from "../../query/context";
import { Select } from "../../query/select";
import { store } from "../../store";

/**
 * A restored site gives out again the ids that its original gave out after the backup. So a `_ref` also has a digest of
 * when its record was created, which tells two such records apart. An adopted row's id is its table's own.
 */
export async function creationTimes(
  context: Context,
  model: Model,
  ids: string[],
): Promise<Map<string, string>> {
  if (ids.length === 0 || store.traits(model).hasOtherWriters) return new Map();
  const select = new Select(unrestricted(context), model);
  const rows = await context.db.$queryRaw<{ id: string; time: string }[]>`
    SELECT ${select.id}::text AS id, (extract(epoch FROM ${store.stamp("_created_at", select.source.alias)}) * 1000)::bigint::text AS time
    FROM ${select.from} WHERE ${select.hasId(ids)}`;
  return new Map(rows.map(({ id, time }) => [id, time]));
}

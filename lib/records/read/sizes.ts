import { joined, type Sql, sql } from "../../db/sql";
import { fieldTypes } from "../../fields";
import { isStored, type Model } from "../../models/definitions";
import { type Context, unrestricted } from "../../query/context";
import { Select, type Where } from "../../query/select";
import { store } from "../../store";
import { mayBeLong } from "../../store/sql-types";

const MEASURED_AT_ONCE = 500;

function sizeOf(select: Select): Sql {
  const { context, model, source } = select;
  if (!model.table) return store.size(source.alias);
  const long = context.catalog
    .familyFields(model)
    .filter((field) => isStored(field) && mayBeLong(fieldTypes[field.type].kind));
  const sizes = long.map((field) => sql`coalesce(octet_length(${select.column(field)}::text), 0)`);
  return joined([sql`0`, ...sizes], " + ");
}

/** About how many bytes each record's values have. With `versions`, it is the sum over those of its versions. */
export async function recordSizes(
  context: Context,
  model: Model,
  ids: string[],
  versions?: Where,
): Promise<(id: string) => number> {
  const [sizes, distinct] = [new Map<string, number>(), [...new Set(ids)]];
  // One record is a batch whatever its size.
  for (let start = 0; ids.length > 1 && start < distinct.length; start += MEASURED_AT_ONCE) {
    const some = distinct.slice(start, start + MEASURED_AT_ONCE);
    const select = new Select(unrestricted(context), model, versions && store.versions(model, some));
    const [size, isWanted] = [sizeOf(select), versions?.(select) ?? sql`true`];
    const rows = await context.db.$queryRaw<{ id: string; size: number }[]>`
      SELECT ${select.id}::text AS id, (${size})::int AS size
      FROM ${select.from} WHERE ${select.hasId(some)} AND ${isWanted}`;
    for (const row of rows) sizes.set(row.id, (sizes.get(row.id) ?? 0) + row.size);
  }
  return (id) => sizes.get(id) ?? 0;
}

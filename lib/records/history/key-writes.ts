import type { Subscriber } from "../../events/subscriber";
import { groupBy } from "../../group-by";
import { type Model, rootId } from "../../models/definitions";
import type { Context } from "../../query/context";

/** Which API key wrote a version. It keeps the key's name, which outlasts the key. */

/** One row for each batch and root model, so that an import adds little. */
export const keyWrites: Subscriber = {
  async receive({ db, actor, operation }, { changes }) {
    if (!actor.apiKey) return;
    for (const [model, own] of groupBy(changes, (change) => rootId(change.model))) {
      await db.$executeRaw`
        INSERT INTO fieldhouse.key_write (at, model, records, key_name)
        VALUES (${await operation.timestamp(db)}::text::timestamptz, ${model}::int, ${own.map(({ id }) => id)}::text[], ${actor.apiKey.name}::text)`;
    }
  },
};

/** By time, the names of the keys with which a record was written at any of these times. */
export async function keyNamesByTime(
  { db }: Context,
  root: Model,
  id: string,
  times: string[],
): Promise<Map<string, string>> {
  const rows = await db.$queryRaw<{ at: string; name: string }[]>`
    SELECT fieldhouse.datetime_text(at) AS at, key_name AS name FROM fieldhouse.key_write
    WHERE at = ANY (${times}::text[]::timestamptz[]) AND model = ${root.id}::int AND ${id}::text = ANY (records)`;
  return new Map(rows.map(({ at, name }) => [at, name]));
}

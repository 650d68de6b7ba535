import { operator } from "../../access/actor";
import { sql } from "../../db/sql";
import { totalsOf } from "../../formula/dependencies";
import type { Backfill } from "../../jobs/queue";
import { countRows } from "../../query/count";
import { Select } from "../../query/select";
import { reading, writing } from "../context";
import { recompute } from ".";

// Small, because each batch holds its rows and the definitions until it commits.
const BATCH = 500;

/** Stores a new total in the records that were there before it. Yields its progress after each batch. */
export async function* backfill({ field, slot }: Backfill): AsyncGenerator<number> {
  let expected: number | undefined;
  let done = 0;
  let last = "0";
  for (;;) {
    const model = (await reading(operator)).catalog.findField(field)?.model.key;
    const ids = await writing(
      operator,
      async (context) => {
        const total = totalsOf(context.catalog).find((candidate) => candidate.field.id === field);
        // The formula has changed again, and a later job will handle it.
        if (!total || context.catalog.definitions.totals?.[field]?.slot !== slot) return [];
        expected ??= (await countRows(context, total.model, () => sql`true`, "fast")).value;
        const { id, from } = new Select(context, total.model);
        const rows = await context.db.$queryRaw<{ id: string }[]>`
        SELECT ${id}::text FROM ${from} WHERE ${id} > ${last}::bigint ORDER BY ${id} LIMIT ${BATCH}`;
        const batch = rows.map((row) => row.id);
        await recompute(context, total, batch);
        return batch;
      },
      { model },
    );
    if (ids.length < BATCH) return;
    last = ids.at(-1) ?? last;
    done += ids.length;
    yield Math.min(done / (expected || done), 0.99);
  }
}

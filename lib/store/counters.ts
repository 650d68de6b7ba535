import { lockDefinition } from "../db/advisory-locks";
import type { Db } from "../db/client";
import { sequenceCount } from "../fields/sequence";
import type { Field } from "../models/definitions";

/**
 * Takes the next `count` numbers of a sequence field, and gives the first. A row rather than a PostgreSQL
 * sequence, because a refused save must not leave a gap in invoice numbers.
 */
export async function takeNumbers(db: Db, field: Field, count: number): Promise<bigint> {
  const start = String(field.settings.start ?? 1);
  // The row's own lock would be taken out of order.
  await lockDefinition(db, field.id);
  const [{ last }] = await db.$queryRaw<[{ last: bigint }]>`
    INSERT INTO fieldhouse.counter (field_id, last) VALUES (${field.id}, ${start}::bigint - 1 + ${count})
    ON CONFLICT (field_id) DO UPDATE SET last = greatest(counter.last + ${count}, excluded.last)
    RETURNING last`;
  return last - BigInt(count - 1);
}

/** Moves the counter past values that were typed while the field was no sequence, so that none is given again. */
export async function skipNumbers(db: Db, field: Field, taken: unknown[]): Promise<void> {
  const counts = taken.flatMap((value) =>
    typeof value === "string" ? (sequenceCount(value, field.settings)?.toString() ?? []) : [],
  );
  if (counts.length === 0) return;
  await db.$executeRaw`
    INSERT INTO fieldhouse.counter (field_id, last)
    SELECT ${field.id}, max(count) FROM unnest(${counts}::text[]::bigint[]) AS count
    ON CONFLICT (field_id) DO UPDATE SET last = greatest(counter.last, excluded.last)`;
}

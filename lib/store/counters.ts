import { lockDefinition } from "../db/advisory-locks";
import type { Db } from "../db/client";
import { type Sql, sql } from "../db/sql";
import { sequenceCount } from "../fields/sequence";
import { limits } from "../limits";
import type { Field } from "../models/definitions";

/**
 * Counters are rows rather than PostgreSQL sequences, because a refused save must not leave a gap in invoice numbers.
 * A field with a `prefixFormula` has one for each prefix. Any other has one, under the empty prefix.
 */

const DIGITS = sql`'0123456789'`;

/** Takes the next `count` numbers of a field with no `prefixFormula`, and gives the first. */
export async function takeNumbers(db: Db, field: Field, count: number): Promise<bigint> {
  const start = String(field.settings.start ?? 1);
  // The row's own lock would be taken out of order.
  await lockDefinition(db, field.id);
  const [{ last }] = await db.$queryRaw<[{ last: bigint }]>`
    INSERT INTO fieldhouse.counter (field_id, last) VALUES (${field.id}, ${start}::bigint - 1 + ${count})
    ON CONFLICT (field_id, prefix) DO UPDATE SET last = greatest(counter.last + ${count}, excluded.last)
    RETURNING last`;
  return last - BigInt(count - 1);
}

/** The last count of each of these prefixes that has one. */
export async function readCounters(db: Db, field: Field, prefixes: string[]): Promise<Map<string, bigint>> {
  const rows = await db.$queryRaw<{ prefix: string; last: bigint }[]>`
    SELECT prefix, last FROM fieldhouse.counter WHERE field_id = ${field.id} AND prefix = ANY (${prefixes}::text[])`;
  return new Map(rows.map(({ prefix, last }) => [prefix, last]));
}

/** `counts` is a relation of `prefix` and `count`. No counter ever goes back. */
async function advance(db: Db, field: Field, counts: Sql): Promise<void> {
  await db.$executeRaw`
    INSERT INTO fieldhouse.counter (field_id, prefix, last)
    SELECT ${field.id}, prefix, max(count::bigint) FROM ${counts} GROUP BY prefix
    ON CONFLICT (field_id, prefix) DO UPDATE SET last = greatest(counter.last, excluded.last)`;
}

export function advanceCounters(db: Db, field: Field, lasts: Map<string, bigint>): Promise<void> {
  const [prefixes, counts] = [[...lasts.keys()], [...lasts.values()].map(String)];
  return advance(db, field, sql`unnest(${prefixes}::text[], ${counts}::text[]) AS given (prefix, count)`);
}

/**
 * Moves the counter past values that were typed while the field was no sequence, so that none is given again. With a
 * `prefixFormula` the records' prefixes are needed too, so that is left to `skipPrefixedNumbers`.
 */
export async function skipNumbers(db: Db, field: Field, taken: unknown[]): Promise<void> {
  if (field.formulas.prefixFormula) return;
  const counts = taken.flatMap((value) =>
    typeof value === "string" ? (sequenceCount(value, field.settings)?.toString() ?? []) : [],
  );
  if (counts.length === 0) return;
  await advance(db, field, sql`(SELECT '' AS prefix, unnest(${counts}::text[]) AS count) given`);
}

/**
 * Moves counters past the numbers in `taken`, a relation of each record's `number` and `prefix`. A number that does not
 * have its record's prefix counts for the text before its last digits.
 */
export function skipPrefixedNumbers(db: Db, field: Field, taken: Sql): Promise<void> {
  return advance(
    db,
    field,
    sql`(
      SELECT stem AS prefix, substr(number, length(stem) + 1) AS count FROM ${taken}, LATERAL (
        SELECT CASE WHEN starts_with(number, prefix) AND substr(number, length(prefix) + 1) ~ '^[0-9]+$'
          THEN prefix ELSE rtrim(number, ${DIGITS}) END AS stem
      ) split
      WHERE substr(number, length(stem) + 1) ~ '^0*[0-9]{1,15}$' AND length(stem) <= ${limits.prefixLength}::int
    ) counts`,
  );
}

/** Those of the numbers that another prefix's counter has passed, as `A1` has passed `A11` once it reaches 1. */
export async function passedByOthers(
  db: Db,
  field: Field,
  numbers: { prefix: string; number: string }[],
): Promise<string[]> {
  const rows = await db.$queryRaw<{ number: string }[]>`
    SELECT number FROM unnest(
      ${numbers.map(({ prefix }) => prefix)}::text[], ${numbers.map(({ number }) => number)}::text[]
    ) AS own (prefix, number)
    WHERE EXISTS (
      SELECT FROM generate_series(length(rtrim(number, ${DIGITS})), length(number) - 1) cut
      WHERE cut <> length(own.prefix) AND substr(number, cut + 1)::numeric <= (
        SELECT last FROM fieldhouse.counter WHERE field_id = ${field.id} AND prefix = left(number, cut)
      )
    )`;
  return rows.map(({ number }) => number);
}

import type { Db } from "../db/client";
import { limits } from "../limits";
import { type Model, rootId } from "../models/definitions";
import type { Context } from "../query/context";
import { type Need, needsOf, type Reading } from "./needs";

/** How models are read. A request only makes a note in memory, and the server's worker stores the notes. */

const STORE_AGAIN_AFTER_MS = 3_600_000;

interface Notes {
  /** From each need, as JSON, to the id of its table. */
  fresh: Map<string, number>;
  storedAt: Map<string, number>;
}

// Next loads this module once for each bundle, and the worker must see the notes of them all.
const shared = globalThis as { fieldhouseIndexNotes?: Notes };
const notes = (shared.fieldhouseIndexNotes ??= { fresh: new Map(), storedAt: new Map() });

export interface StoredNeed extends Need {
  firstUsedAt: Date;
  lastUsedAt: Date;
  /** The index that PostgreSQL would not build for it. */
  refused: string | null;
}

export function noteReading({ catalog, language, asOf }: Context, model: Model, reading: Reading): void {
  if (asOf || notes.fresh.size >= limits.indexNeeds) return;
  for (const need of needsOf(catalog, model, { ...reading, language })) {
    notes.fresh.set(JSON.stringify(need), rootId(catalog.modelById(need.model)));
  }
}

/** Stores the notes that are about large models, and says whether there were any. */
export async function storeNotes(db: Db, largeModels: Map<number, number>): Promise<boolean> {
  const { fresh, storedAt } = notes;
  for (const [need, at] of storedAt) if (Date.now() - at > STORE_AGAIN_AFTER_MS) storedAt.delete(need);
  const due = [...fresh].flatMap(([need, table]) =>
    largeModels.has(table) && !storedAt.has(need) ? need : [],
  );
  fresh.clear();
  if (due.length === 0) return false;
  await db.$executeRaw`
    INSERT INTO fieldhouse.index_need (need) SELECT unnest(${due.sort()}::text[])
    ON CONFLICT (need) DO UPDATE SET last_used_at = now()`;
  await db.$executeRaw`
    DELETE FROM fieldhouse.index_need WHERE last_used_at < now() - make_interval(days => ${limits.indexIdleDays}::int)
      OR need IN (SELECT need FROM fieldhouse.index_need ORDER BY last_used_at::date DESC, first_used_at OFFSET ${limits.indexNeeds})`;
  for (const need of due) storedAt.set(need, Date.now());
  return true;
}

/**
 * The needs that were used recently, in order of priority. Among those last used on the same day the older comes
 * first, so a new need never displaces an index that is in daily use.
 */
export async function storedNeeds(db: Db): Promise<StoredNeed[]> {
  const rows = await db.$queryRaw<(Omit<StoredNeed, keyof Need> & { need: string })[]>`
    SELECT need, first_used_at AS "firstUsedAt", last_used_at AS "lastUsedAt", refused FROM fieldhouse.index_need
    WHERE last_used_at >= now() - make_interval(days => ${limits.indexIdleDays}::int)
    ORDER BY greatest(extract(day FROM now() - last_used_at), 1), first_used_at, need`;
  return rows.map(({ need, ...rest }) => ({ ...(JSON.parse(need) as Need), ...rest }));
}

export async function markRefused(
  db: Db,
  { model, purpose, keys, language, within }: Need,
  index: string,
): Promise<void> {
  const need = JSON.stringify({ model, purpose, keys, language, within });
  await db.indexNeed.upsert({
    where: { need },
    create: { need, refused: index },
    update: { refused: index },
  });
}

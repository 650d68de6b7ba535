import { lockClasses } from "../../db/advisory-locks";
import { digest } from "../../auth/tokens";
import { database, type Db } from "../../db/client";
import { limits } from "../../limits";
import { decrypt, encrypt } from "../encryption";

/**
 * An answer may hold an API key or a one-time link, so each is encrypted. Opening it takes the site's secret, the
 * caller's key and the request's fingerprint, none of which is in the database.
 */

export interface Key {
  userId: string;
  /** As the caller sent it. */
  value: string;
}

export interface Answer {
  status: number;
  headers: [string, string][];
  body: string;
}

const idOf = ({ userId, value }: Key): string => digest(`${userId} ${value}`);

const purposeOf = ({ userId, value }: Key, fingerprint: string): string[] => [
  "answer",
  userId,
  value,
  fingerprint,
];

/** Undefined for another request than the one that it was stored for. */
export function decryptAnswer(stored: Uint8Array, key: Key, fingerprint: string): Answer | undefined {
  const text = decrypt(stored, purposeOf(key, fingerprint));
  return text ? JSON.parse(text) : undefined;
}

export async function findAnswer(key: Key): Promise<Uint8Array | undefined> {
  const [row] = await database().$queryRaw<{ answer: Uint8Array }[]>`
    SELECT answer FROM fieldhouse.idempotency_key WHERE id = ${idOf(key)} AND expires_at > now()`;
  return row?.answer;
}

/** False if the key has been used, or another transaction has it now. It does not wait for that one. */
export async function claimKey(db: Db, key: Key): Promise<boolean> {
  const claimed = await db.$executeRaw`
    INSERT INTO fieldhouse.idempotency_key AS old (id, expires_at)
    SELECT ${idOf(key)}::text, now() WHERE pg_try_advisory_xact_lock(${lockClasses.idempotencyKey}::int, hashtext(${idOf(key)}::text))
    ON CONFLICT (id) DO UPDATE SET answer = NULL WHERE old.expires_at <= now()`;
  return claimed > 0;
}

export async function storeAnswer(db: Db, key: Key, fingerprint: string, answer: Answer): Promise<void> {
  const stored = encrypt(JSON.stringify(answer), purposeOf(key, fingerprint));
  await db.$executeRaw`
    UPDATE fieldhouse.idempotency_key
    SET answer = ${stored}, expires_at = clock_timestamp() + make_interval(hours => ${limits.retryHours}::int)
    WHERE id = ${idOf(key)}`;
}

export async function clearExpiredKeys(): Promise<void> {
  await database().$executeRaw`
    DELETE FROM fieldhouse.idempotency_key WHERE id IN (
      SELECT id FROM fieldhouse.idempotency_key WHERE expires_at <= now() FOR UPDATE SKIP LOCKED)`;
}

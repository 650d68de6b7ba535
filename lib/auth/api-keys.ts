import { randomUUID } from "node:crypto";
import { type Actor, isAdministrator } from "../access/actor";
import type { KeyScope } from "../access/key-scopes";
import { database } from "../db/client";
import { plainRows } from "../db/plain-rows";
import { sql } from "../db/sql";
import { transaction } from "../db/transaction";
import type { ApiKey as StoredKey } from "../db/generated/client";
import { isStorable } from "../fields/text";
import { limits } from "../limits";
import { type Problem, refusal, refuseIfAny } from "../problems";
import { isDay } from "../fields/date";
import { toInstant } from "../fields/datetime";
import { noteStoredZone, siteTimeZone, STORED_ZONE, type StoredZone } from "../store/time-zone";
import { getUser } from "./users/directory";
import { refuseViewing, requireSession } from "./in-person";
import { digest, newToken } from "./tokens";
import type { Viewer } from "./viewer";

// It lets people and secret scanners tell what a stray key is.
const MARK = "fh_";
const SHOWN_LENGTH = MARK.length + 5;
const USE_NOTED_EVERY = "1 hour";

export interface ApiKey {
  id: string;
  name: string;
  prefix: string;
  scope: KeyScope;
  createdAt: string;
  expiresAt: string | null;
  /** To within an hour. */
  lastUsedAt: string | null;
  expired: boolean;
}

export interface NewApiKey {
  name: string;
  /** `full` unless given. */
  scope?: KeyScope;
  /** A moment, or a day at whose end it expires. */
  expiresAt?: string | null;
}

function toApiKey({ id, name, prefix, scope, createdAt, expiresAt, lastUsedAt }: StoredKey): ApiKey {
  return {
    id,
    name,
    prefix,
    scope: scope as KeyScope,
    createdAt: createdAt.toISOString(),
    expiresAt: expiresAt?.toISOString() ?? null,
    lastUsedAt: lastUsedAt?.toISOString() ?? null,
    expired: expiresAt !== null && expiresAt <= new Date(),
  };
}

function futureMoment(text: string): Date | undefined {
  const instant = toInstant(isDay(text) ? `${text}T23:59:59.999` : text, siteTimeZone());
  return instant && new Date(instant) > new Date() ? new Date(instant) : undefined;
}

/** This is the only time that the key itself is known. */
export async function createApiKey(viewer: Viewer, wanted: NewApiKey): Promise<ApiKey & { key: string }> {
  requireSession(viewer);
  const name = wanted.name.trim();
  const expiresAt = typeof wanted.expiresAt === "string" ? futureMoment(wanted.expiresAt) : null;
  const problems: Problem[] = [];
  if (!name || name.length > limits.apiKeyName || !isStorable(name)) {
    problems.push({ path: "name", code: "bad_key_name", params: { max: limits.apiKeyName } });
  }
  if (expiresAt === undefined) problems.push({ path: "expiresAt", code: "bad_key_expiry" });
  refuseIfAny(422, problems);

  const key = MARK + newToken();
  const kept = { digest: digest(key), prefix: key.slice(0, SHOWN_LENGTH) };
  const stored = await transaction((db) =>
    db.apiKey.create({
      data: { id: randomUUID(), userId: viewer.userId, name, scope: wanted.scope, expiresAt, ...kept },
    }),
  );
  return { ...toApiKey(stored), key };
}

/** One's own, or for an administrator anyone's. The newest come first. */
export async function listApiKeys(actor: Actor, userId: string): Promise<ApiKey[]> {
  refuseViewing(actor);
  await getUser(actor, userId);
  const keys = await database().apiKey.findMany({ where: { userId }, orderBy: { createdAt: "desc" } });
  return keys.map(toApiKey);
}

export async function revokeApiKey(actor: Actor, id: string): Promise<void> {
  const where = isAdministrator(actor) ? { id } : { id, userId: actor.userId ?? "" };
  const isRevoked = isStorable(id) && (await database().apiKey.deleteMany({ where })).count > 0;
  if (!isRevoked) throw refusal(404, "no_such_key");
}

/** One query, which writes only at a key's first use in an hour. */
export async function findKeyOwner(key: string): Promise<Viewer | undefined> {
  const [owner] = await plainRows<Viewer & StoredZone>(
    database(),
    sql`
    WITH found AS (
      SELECT key.id, owner.id AS "userId", owner.name, email, roles, language, time_zone AS "timeZone",
        json_build_object('name', key.name, 'scope', key.scope) AS "apiKey"
      FROM fieldhouse.api_key key JOIN fieldhouse."user" owner ON owner.id = key.user_id
      WHERE digest = ${digest(key)} AND active AND (expires_at IS NULL OR expires_at > now())
    ), noted AS (
      UPDATE fieldhouse.api_key key SET last_used_at = now() FROM found
      WHERE key.id = found.id AND (key.last_used_at IS NULL OR key.last_used_at < now() - ${USE_NOTED_EVERY}::interval)
    )
    SELECT "userId", name, email, roles, language, "timeZone", "apiKey", ${STORED_ZONE} FROM found`,
  );
  return owner && noteStoredZone(owner);
}

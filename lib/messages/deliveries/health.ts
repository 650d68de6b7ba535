import type { Db } from "../../db/client";
import { sql } from "../../db/sql";
import type { DeliveryKind } from "../../events/outbox";

/** Counts that say how the outbox is doing. */

// By then a delivery has been failing for more than five minutes.
const MANY_ATTEMPTS = 4;

/** What was skipped after a restore did not go wrong, and must not go out with the rest. */
export const HAS_FAILED = sql`(state = 'failed' AND error ->> 'code' <> 'delivery_skipped')`;

const HAS_FAILED_TODAY = sql`${HAS_FAILED} AND due_at > now() - interval '1 day'`;

export function countWaitingMail(db: Db): Promise<number> {
  return db.delivery.count({ where: { state: "pending", kind: "mail" } });
}

export async function countFailedToday(db: Db): Promise<number> {
  const [{ count }] = await db.$queryRaw<[{ count: number }]>`
    SELECT count(*)::int FROM fieldhouse.delivery WHERE ${HAS_FAILED_TODAY}`;
  return count;
}

/** For each webhook, each hook, and mail: how many are still being retried after many attempts. */
export function strugglingQueues(db: Db): Promise<{ kind: DeliveryKind; endpoint: string; count: number }[]> {
  return db.$queryRaw`
    SELECT kind, endpoint, count(*)::int FROM fieldhouse.delivery
    WHERE state = 'pending' AND attempts >= ${MANY_ATTEMPTS}::int AND error IS NOT NULL
      AND endpoint NOT IN (SELECT key FROM fieldhouse.webhook WHERE NOT enabled)
    GROUP BY kind, endpoint ORDER BY endpoint`;
}

/** The keys of the webhooks that have a delivery which is being retried, or which was given up within a day. */
export async function failingWebhooks(db: Db): Promise<string[]> {
  const rows = await db.$queryRaw<{ key: string }[]>`
    SELECT key FROM fieldhouse.webhook WHERE EXISTS (
      SELECT FROM fieldhouse.delivery WHERE kind = 'webhook' AND endpoint = key AND state = 'pending' AND error IS NOT NULL
    ) OR key IN (SELECT endpoint FROM fieldhouse.delivery WHERE kind = 'webhook' AND ${HAS_FAILED_TODAY})
    ORDER BY key`;
  return rows.map(({ key }) => key);
}

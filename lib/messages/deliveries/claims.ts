import { lockClasses } from "../../db/advisory-locks";
import type { Db } from "../../db/client";
import { type Sql, sql } from "../../db/sql";
import type { DeliveryKind } from "../../events/outbox";
import type { DeliveryFailed, Outgoing, Sender } from "./sender";

/**
 * How instances share the outbox. Claiming a delivery moves its `due_at` past the end of the attempt. So no transaction is
 * open while a receiver answers, and if the process dies the delivery simply comes due again.
 */

/** The deliveries for one endpoint. No queue waits for another. */
export interface Queue {
  kind: DeliveryKind;
  endpoint: string;
}

export interface Outcome {
  delivery: Outgoing;
  failure?: DeliveryFailed;
}

const [MINUTE, HOUR] = [60, 3_600];

/** The pause after each failed attempt. Together they are a little over three days. */
export const RETRY_SECONDS = [
  5,
  30,
  5 * MINUTE,
  30 * MINUTE,
  ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR),
];

// Time to note the outcome.
const GRACE_SECONDS = 5;

// Not a literal, which would offer the planner the index of pending rows. After an import it still takes that for empty.
const IS_PENDING = sql`state = (SELECT 'pending')`;

/** The queues that have something due. It skips through the index from one queue to the next, however long they are. */
export function dueQueues(db: Db): Promise<Queue[]> {
  const earliest = (after: Sql): Sql => sql`
    SELECT kind, endpoint, due_at FROM fieldhouse.delivery WHERE state = 'pending' AND ${after}
    ORDER BY kind, endpoint, due_at LIMIT 1`;
  return db.$queryRaw`
    WITH RECURSIVE queue AS (
      (${earliest(sql`true`)})
      UNION ALL
      SELECT next.* FROM queue, LATERAL (${earliest(sql`(kind, endpoint) > (queue.kind, queue.endpoint)`)}) next
    )
    SELECT kind, endpoint FROM queue WHERE due_at <= now()`;
}

/** Without it, a delivery could be set to wait for one that has just been sent. */
export async function lockQueue(db: Db, { kind, endpoint }: Queue): Promise<void> {
  await db.$executeRaw`
    SELECT pg_advisory_xact_lock(${lockClasses.deliveries}::int, hashtext(${`${kind} ${endpoint}`}::text))`;
}

/** A column of the oldest pending delivery that has the same record and endpoint as `own`. */
const ofFirstInLine = (column: Sql): Sql => sql`(
  SELECT ${column} FROM fieldhouse.delivery
  WHERE record = own.record AND model = own.model AND endpoint = own.endpoint AND ${IS_PENDING} ORDER BY id LIMIT 1)`;

/**
 * Takes up to `count` due deliveries. One that must wait for an earlier one is put off instead, so that a failing
 * record's backlog does not hide the other records.
 */
export async function claim(
  db: Db,
  { kind, endpoint }: Queue,
  { isOrdered, timeoutSeconds }: Sender,
  count: number,
): Promise<{ claimed: Outgoing[]; hasMore: boolean }> {
  const rows = await db.$queryRaw<(Outgoing & { isClaimed: boolean })[]>`
    WITH due AS MATERIALIZED (
      SELECT id, coalesce(${isOrdered ? sql`${ofFirstInLine(sql`id`)} = id` : sql`true`}, true) AS is_first,
        ${isOrdered ? ofFirstInLine(sql`due_at`) : sql`due_at`} AS first_due_at
      FROM fieldhouse.delivery own
      WHERE state = 'pending' AND kind = ${kind} AND endpoint = ${endpoint} AND due_at <= now()
      ORDER BY due_at, id LIMIT ${count}::int
    )
    UPDATE fieldhouse.delivery own SET attempts = attempts + is_first::int, due_at = greatest(
      now() + make_interval(secs => ${timeoutSeconds + GRACE_SECONDS}::int), CASE WHEN NOT is_first THEN first_due_at END)
    FROM due WHERE own.id = due.id AND ${IS_PENDING}
    RETURNING own.id::text, uuid, model, record, CASE WHEN is_first THEN payload END AS payload, attempts, is_first AS "isClaimed"`;
  return { claimed: rows.filter(({ isClaimed }) => isClaimed), hasMore: rows.length === count };
}

function rowOf({ delivery: { id, attempts }, failure }: Outcome): object {
  const pause = failure && !failure.isFinal ? RETRY_SECONDS[attempts - 1] : undefined;
  const state = !failure ? "delivered" : pause ? "pending" : "failed";
  return { id, state, pause: pause ?? 0, error: failure?.reason };
}

/** Notes what became of some attempts, and lets the next delivery about each record go at once. */
export async function settle(db: Db, { isOrdered }: Sender, outcomes: Outcome[]): Promise<void> {
  if (outcomes.length === 0) return;
  await db.$executeRaw`
    UPDATE fieldhouse.delivery own
    SET state = outcome.state, error = outcome.error, due_at = now() + make_interval(secs => pause)
    FROM jsonb_to_recordset(${JSON.stringify(outcomes.map(rowOf))}::jsonb) AS outcome (id bigint, state text, pause int, error jsonb)
    WHERE own.id = outcome.id AND own.id = ANY (${idsOf(outcomes)}::text[]::bigint[]) AND own.${IS_PENDING}`;
  if (!isOrdered) return;
  await db.$executeRaw`
    UPDATE fieldhouse.delivery SET due_at = created_at WHERE attempts = 0 AND id = ANY (ARRAY(
      SELECT ${ofFirstInLine(sql`id`)} FROM fieldhouse.delivery own WHERE id = ANY (${idsOf(outcomes)}::text[]::bigint[])))`;
}

function idsOf(outcomes: Outcome[]): string[] {
  return outcomes.map(({ delivery }) => delivery.id);
}

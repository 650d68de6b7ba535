import type { Db } from "../db/client";
import type { Sql } from "../db/sql";
import type { ProblemCode } from "../problems";

/**
 * What must reach the outside world. It is stored in the transaction that causes it, so a refusal or a dry run sends
 * nothing, and a crash loses nothing. `lib/messages` sends it.
 */

export const DELIVERY_KINDS = ["webhook", "mail", "hook"] as const;

export type DeliveryKind = (typeof DELIVERY_KINDS)[number];

/** Why an attempt failed. It is stored as it is, and worded for whoever reads it. */
export interface DeliveryError {
  code: ProblemCode;
  params?: Record<string, string | number>;
}

export interface NewDelivery {
  kind: DeliveryKind;
  /** A webhook's key, or a hook's name. Empty for mail, which has one server. */
  endpoint: string;
  /** The record that it is about, and the id of that record's root model. */
  record?: string;
  model?: number;
  /** Whatever its kind's sender needs. For a webhook, the body. */
  payload: string;
  /** For the list of deliveries: a mail's address and subject, or a webhook's type of event. */
  recipient?: string;
  subject?: string;
  /** It is known already that it cannot be sent, so it is stored as failed. */
  error?: DeliveryError;
}

const mutedTransactions = new WeakSet<Db>();

/** Whatever the work adds to the outbox is stored as skipped, so an administrator can still send it. */
export async function withoutSending<Result>(db: Db, work: () => Promise<Result>): Promise<Result> {
  mutedTransactions.add(db);
  return work().finally(() => mutedTransactions.delete(db));
}

/** A record's webhooks are sent in this order, so add them while the record is locked. */
export async function addToOutbox(db: Db, deliveries: NewDelivery[]): Promise<void> {
  if (deliveries.length === 0) return;
  const skipped: DeliveryError = { code: "delivery_skipped" };
  const rows = mutedTransactions.has(db) ? deliveries.map((one) => ({ ...one, error: skipped })) : deliveries;
  await db.$executeRaw`
    INSERT INTO fieldhouse.delivery (kind, endpoint, model, record, payload, recipient, subject, error, state)
    SELECT *, CASE WHEN error IS NULL THEN 'pending' ELSE 'failed' END FROM json_to_recordset(${JSON.stringify(rows)}::json)
      AS given (kind text, endpoint text, model int, record text, payload text, recipient text, subject text, error jsonb)`;
}

/**
 * For records that are being erased. `ids` selects them as text. A webhook keeps only what names its record, so that one
 * which is still waiting tells the receiver of the deletion. Mail is dropped.
 */
export async function eraseDeliveries(db: Db, model: number, ids: Sql): Promise<void> {
  await db.$executeRaw`
    WITH dropped AS (
      DELETE FROM fieldhouse.delivery WHERE model = ${model}::int AND record IN (${ids}) AND kind = 'mail'
    )
    UPDATE fieldhouse.delivery SET payload = jsonb_set(
      payload::jsonb, '{data}', (payload::jsonb -> 'data') || '{"title": null, "values": {}, "changes": {}}'
    )::text
    WHERE model = ${model}::int AND record IN (${ids}) AND kind <> 'mail'`;
}

/** A restored or copied site sends nothing until an administrator says so. */
export async function isOutboxPaused(db: Db): Promise<boolean> {
  const [{ isPaused }] = await db.$queryRaw<[{ isPaused: boolean }]>`
    SELECT NOT EXISTS (
      SELECT FROM fieldhouse.sending_database WHERE identity = fieldhouse.database_identity()
    ) AS "isPaused"`;
  return isPaused;
}

export async function pauseOutbox(db: Db): Promise<void> {
  await db.$executeRaw`DELETE FROM fieldhouse.sending_database`;
}

export async function resumeOutbox(db: Db): Promise<void> {
  await db.$executeRaw`INSERT INTO fieldhouse.sending_database DEFAULT VALUES ON CONFLICT DO NOTHING`;
}

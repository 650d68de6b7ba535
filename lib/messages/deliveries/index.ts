import { type Actor, requireAdministrator } from "../../access/actor";
import { withLongQueryTimeout } from "../../db/allowance";
import { database } from "../../db/client";
import { deleteInBatches } from "../../db/delete-in-batches";
import type { Delivery } from "../../db/generated/client";
import { sql } from "../../db/sql";
import { transaction } from "../../db/transaction";
import { isMailSetUp } from "../../events/mail";
import { type DeliveryError, type DeliveryKind, isOutboxPaused, resumeOutbox } from "../../events/outbox";
import { groupBy } from "../../group-by";
import type { Locale } from "../../i18n/locale";
import { word } from "../../i18n/messages";
import { labelOf } from "../../i18n/text";
import { limits } from "../../limits";
import { type RecordLink, refusal } from "../../problems";
import { recordLinksById } from "../../query/sample";
import { reading } from "../../records/context";
import { DEFAULT_PAGE_SIZE } from "../../records/read";
import { muteOverdue } from "../../workflows/schedules/due";
import { HAS_FAILED } from "./health";

/** The outbox as administrators see and manage it. */

export const DELIVERY_STATES = ["pending", "delivered", "failed"] as const;

export type DeliveryState = (typeof DELIVERY_STATES)[number];

export interface DeliveryView {
  id: string;
  kind: DeliveryKind;
  state: DeliveryState;
  attempts: number;
  /** Why the last attempt failed. */
  error: string | null;
  /** A webhook's key. */
  endpoint: string | null;
  /** A mail's address. */
  to: string | null;
  /** A mail's subject, or a webhook's type of event. */
  subject: string | null;
  record: RecordLink | null;
  at: string;
  nextAttemptAt: string | null;
}

export interface DeliveryList {
  items: DeliveryView[];
  next: string | null;
  paused: boolean;
  mailSetUp: boolean;
}

export interface DeliveryQuery {
  kind?: DeliveryKind;
  state?: DeliveryState;
  endpoint?: string;
  cursor?: number;
  limit?: number;
}

const omit = { payload: true } as const;

type Listed = Omit<Delivery, "payload">;

/** A deleted record goes by its model and id. So does an adopted row, whose table or server may be away. */
async function recordLinks(actor: Actor, rows: Listed[], locale: Locale): Promise<Map<Listed, RecordLink>> {
  const [context, links] = [await reading(actor), new Map<Listed, RecordLink>()];
  for (const [modelId, own] of groupBy(rows, ({ model }) => model)) {
    const model = context.catalog.findModel(modelId ?? undefined);
    if (!model) continue;
    const found = await recordLinksById(
      context,
      model,
      model.table ? [] : own.flatMap(({ record }) => record ?? []),
    );
    for (const row of own) {
      const { record: id } = row;
      if (id === null) continue;
      links.set(row, found.get(id) ?? { id, model: model.key, title: `${labelOf(model, locale)} ${id}` });
    }
  }
  return links;
}

async function toViews(actor: Actor, rows: Listed[], locale: Locale): Promise<DeliveryView[]> {
  const links = await recordLinks(actor, rows, locale);
  return rows.map((row) => {
    const error = row.error as DeliveryError | null;
    return {
      id: String(row.id),
      kind: row.kind as DeliveryKind,
      state: row.state as DeliveryState,
      attempts: row.attempts,
      error: error && word(locale, "problems", error.code, error.params),
      endpoint: row.endpoint || null,
      to: row.recipient || null,
      subject: row.subject,
      record: links.get(row) ?? null,
      at: row.createdAt.toISOString(),
      nextAttemptAt: row.state === "pending" ? row.dueAt.toISOString() : null,
    };
  });
}

/** Newest first. */
export async function listDeliveries(
  actor: Actor,
  { cursor, limit = DEFAULT_PAGE_SIZE, ...where }: DeliveryQuery,
  locale: Locale,
): Promise<DeliveryList> {
  requireAdministrator(actor);
  const db = database();
  const rows = await db.delivery.findMany({
    where: { ...where, id: { lt: cursor } },
    omit,
    orderBy: { id: "desc" },
    take: limit + 1,
  });
  const items = await toViews(actor, rows.slice(0, limit), locale);
  return {
    items,
    next: rows.length > limit ? String(items.at(-1)?.id) : null,
    paused: await isOutboxPaused(db),
    mailSetUp: isMailSetUp(),
  };
}

/** Sends it now, whatever its state. One that has used up its attempts gets one more. */
export async function retryDelivery(actor: Actor, id: string, locale: Locale): Promise<DeliveryView> {
  requireAdministrator(actor);
  const where = { id: /^\d{1,18}$/.test(id) ? BigInt(id) : 0 };
  const row = await transaction(async (db) => {
    const found = await db.$executeRaw`
      UPDATE fieldhouse.delivery SET state = 'pending', due_at = now() WHERE id = ${where.id}::bigint`;
    if (found === 0) throw refusal(404, "no_such_delivery");
    return db.delivery.findUniqueOrThrow({ where, omit });
  });
  return (await toViews(actor, [row], locale))[0] as DeliveryView;
}

/** Gives their number. It leaves those that were never attempted, such as a mail with no address. */
export function retryFailed(actor: Actor, { kind, endpoint }: DeliveryQuery): Promise<number> {
  requireAdministrator(actor);
  const isOfKind = kind === undefined ? sql`true` : sql`kind = ${kind}`;
  const isForEndpoint = endpoint === undefined ? sql`true` : sql`endpoint = ${endpoint}`;
  return withLongQueryTimeout(() =>
    transaction(
      (db) => db.$executeRaw`
        UPDATE fieldhouse.delivery SET state = 'pending', due_at = now()
        WHERE ${HAS_FAILED} AND attempts > 0 AND ${isOfKind} AND ${isForEndpoint}`,
    ),
  );
}

/** With `skipWaiting`, what is waiting is marked as failed, since the original site has probably sent it. */
export function resumeDeliveries(actor: Actor, { skipWaiting }: { skipWaiting: boolean }): Promise<void> {
  requireAdministrator(actor);
  return transaction(async (db) => {
    if (skipWaiting && (await isOutboxPaused(db))) {
      // First, since this waits for a batch that is adding deliveries now.
      await muteOverdue(db);
      const error = { code: "delivery_skipped" } satisfies DeliveryError;
      await db.delivery.updateMany({ where: { state: "pending" }, data: { state: "failed", error } });
    }
    await resumeOutbox(db);
  });
}

/** One that is being retried is kept until that is over. */
export async function clearExpiredDeliveries(): Promise<void> {
  const cutoff = sql`now() - make_interval(days => ${limits.deliveryDays}::int)`;
  await deleteInBatches(
    sql`fieldhouse.delivery`,
    sql`created_at < ${cutoff} AND (state <> 'pending' OR due_at < ${cutoff})`,
  );
}

import { type Actor, requireAdministrator } from "../../access/actor";
import { database } from "../../db/client";
import type { Delivery } from "../../db/generated/client";
import { transaction } from "../../db/transaction";
import { type DeliveryError, type DeliveryKind, isOutboxPaused, resumeOutbox } from "../../events/outbox";
import type { Locale } from "../../i18n/locale";
import { word } from "../../i18n/messages";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import { refusal } from "../../problems";
import { DEFAULT_PAGE_SIZE } from "../../records/read";
import { currentCatalog } from "../../store/definitions";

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
  record: { id: string; model: string } | null;
  at: string;
  nextAttemptAt: string | null;
}

export interface DeliveryList {
  items: DeliveryView[];
  next: string | null;
  paused: boolean;
}

export interface DeliveryQuery {
  kind?: DeliveryKind;
  state?: DeliveryState;
  endpoint?: string;
  cursor?: number;
  limit?: number;
}

const EXPIRED_AT_ONCE = 5_000;

const omit = { payload: true } as const;

function toView(row: Omit<Delivery, "payload">, catalog: Catalog, locale: Locale): DeliveryView {
  const [error, model] = [row.error as DeliveryError | null, catalog.findModel(row.model ?? undefined)];
  return {
    id: String(row.id),
    kind: row.kind as DeliveryKind,
    state: row.state as DeliveryState,
    attempts: row.attempts,
    error: error && word(locale, "problems", error.code, error.params),
    endpoint: row.endpoint || null,
    record: model && row.record !== null ? { id: row.record, model: model.key } : null,
    at: row.createdAt.toISOString(),
    nextAttemptAt: row.state === "pending" ? row.dueAt.toISOString() : null,
  };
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
  const catalog = await currentCatalog(db);
  const items = rows.slice(0, limit).map((row) => toView(row, catalog, locale));
  return {
    items,
    next: rows.length > limit ? String(items.at(-1)?.id) : null,
    paused: await isOutboxPaused(db),
  };
}

/** Sends it now, whatever its state. One that has used up its attempts gets one more. */
export function retryDelivery(actor: Actor, id: string, locale: Locale): Promise<DeliveryView> {
  requireAdministrator(actor);
  const where = { id: /^\d{1,18}$/.test(id) ? BigInt(id) : 0 };
  return transaction(async (db) => {
    const found = await db.$executeRaw`
      UPDATE fieldhouse.delivery SET state = 'pending', due_at = now() WHERE id = ${where.id}::bigint`;
    if (found === 0) throw refusal(404, "no_such_delivery");
    return toView(await db.delivery.findUniqueOrThrow({ where, omit }), await currentCatalog(db), locale);
  });
}

/** With `skipWaiting`, what is waiting is marked as failed, since the original site has probably sent it. */
export function resumeDeliveries(actor: Actor, { skipWaiting }: { skipWaiting: boolean }): Promise<void> {
  requireAdministrator(actor);
  return transaction(async (db) => {
    if (skipWaiting && (await isOutboxPaused(db))) {
      const error = { code: "delivery_skipped" } satisfies DeliveryError;
      await db.delivery.updateMany({ where: { state: "pending" }, data: { state: "failed", error } });
    }
    await resumeOutbox(db);
  });
}

/** One that is being retried is kept until that is over. */
export async function clearExpiredDeliveries(): Promise<void> {
  for (let cleared = EXPIRED_AT_ONCE; cleared === EXPIRED_AT_ONCE;) {
    cleared = await database().$executeRaw`
      DELETE FROM fieldhouse.delivery WHERE id = ANY (ARRAY(
        SELECT id FROM fieldhouse.delivery, make_interval(days => ${limits.deliveryDays}::int) AS kept
        WHERE created_at < now() - kept AND (state <> 'pending' OR due_at < now() - kept)
        LIMIT ${EXPIRED_AT_ONCE}::int FOR UPDATE OF delivery SKIP LOCKED))`;
  }
}

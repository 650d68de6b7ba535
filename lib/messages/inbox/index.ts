import { type Actor, requireWriter } from "../../access/actor";
import type { Db } from "../../db/client";
import { deleteInBatches } from "../../db/delete-in-batches";
import { type Sql, sql } from "../../db/sql";
import { transaction } from "../../db/transaction";
import type { Alert, MessageBody } from "../../events/inbox";
import { inboxChannel, logModelChanges } from "../../events/model-changes";
import type { Locale } from "../../i18n/locale";
import { limits } from "../../limits";
import { type RecordLink, refusal } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById } from "../../query/sample";
import { reading } from "../../records/context";
import { DEFAULT_PAGE_SIZE } from "../../records/read";
import { authorsAmong } from "../../records/read/authors";
import { fromEach, type Shelf, shelvesOf } from "./visible";
import { textOf } from "./wording";

/** A user's own inbox. */

export interface Message {
  id: string;
  kind: MessageBody["kind"];
  text: string;
  record: RecordLink | null;
  /** The record had been deleted when the message was written. */
  deleted?: true;
  /** For an alert: what is failing. */
  about?: Alert["about"];
  at: string;
  read: boolean;
}

export interface Inbox {
  items: Message[];
  /** At most `limits.exactCount`. */
  unread: number;
  next: string | null;
}

type Row = MessageBody & {
  id: number;
  modelId: number;
  recordId: string | null;
  author: string | null;
  comment: string | null;
  isOfDeleted: boolean;
  at: Date;
  read: boolean;
};

const EXCERPT = 300;

export const IS_UNREAD = sql`NOT is_read`;

export async function countMessages(
  { db }: Context,
  shelves: Shelf[],
  where: Sql,
  most: number,
): Promise<number> {
  const counts = await fromEach(
    shelves,
    ({ from }) => db.$queryRaw<{ count: number }[]>`
      SELECT count(*)::int FROM (SELECT FROM ${from} AND ${where} LIMIT ${most}::int) counted`,
  );
  return Math.min(
    counts.reduce((sum, { count }) => sum + count, 0),
    most,
  );
}

async function recordsOf(context: Context, shelves: Shelf[], rows: Row[]): Promise<Map<Row, RecordLink>> {
  const pairs = await fromEach(shelves, async ({ model }) => {
    if (!model) return [];
    const own = rows.filter(({ modelId }) => modelId === model.id);
    const withTrash = own.some(({ isOfDeleted }) => isOfDeleted);
    const ids = own.map(({ recordId }) => String(recordId));
    const links = await recordLinksById({ ...context, withTrash }, model, ids);
    return own.flatMap((row) => {
      const link = links.get(String(row.recordId));
      return link ? [[row, link] as const] : [];
    });
  });
  return new Map(pairs);
}

/** The newest that meet a condition. */
export async function readMessages(
  context: Context,
  shelves: Shelf[],
  { where, limit, locale }: { where: Sql; limit: number; locale: Locale },
): Promise<Message[]> {
  const found = await fromEach(
    shelves,
    ({ from }) => context.db.$queryRaw<Row[]>`
      SELECT id::float8, model_id AS "modelId", record_id AS "recordId", kind, content, author_id AS author,
        is_of_deleted AS "isOfDeleted", created_at AS at, is_read AS read,
        (SELECT CASE WHEN length(text) > ${EXCERPT}::int THEN left(text, ${EXCERPT}::int) || '…' ELSE text END
          FROM fieldhouse.comment WHERE id = comment_id) AS comment
      FROM ${from} AND ${where} ORDER BY message.id DESC LIMIT ${limit}::int`,
  );
  const rows = found.sort((a, b) => b.id - a.id).slice(0, limit);
  if (rows.length === 0) return [];
  const records = await recordsOf(context, shelves, rows);
  const authorOf = await authorsAmong(
    context,
    rows.map(({ author }) => author),
  );
  return rows.map((row) => ({
    id: String(row.id),
    kind: row.kind,
    text: textOf(context, { ...row, who: row.author && (authorOf(row.author)?.title ?? "") }, locale),
    record: records.get(row) ?? null,
    ...(row.isOfDeleted && { deleted: true }),
    ...(row.kind === "alert" && { about: row.content.about }),
    at: row.at.toISOString(),
    read: row.read,
  }));
}

/** Newest first. */
export async function listInbox(
  actor: Actor,
  { cursor, limit = DEFAULT_PAGE_SIZE, unread }: { cursor?: number; limit?: number; unread?: boolean },
  locale: Locale,
): Promise<Inbox> {
  const context = await reading(actor);
  const shelves = await shelvesOf(context);
  const where = sql`message.id < ${String(cursor ?? Number.MAX_SAFE_INTEGER)}::bigint AND ${unread ? IS_UNREAD : sql`true`}`;
  const found = await readMessages(context, shelves, { where, limit: limit + 1, locale });
  const items = found.slice(0, limit);
  return {
    items,
    unread: await countMessages(context, shelves, IS_UNREAD, limits.exactCount),
    next: found.length > limit ? String(items.at(-1)?.id) : null,
  };
}

/** For the sidebar, which shows no larger number. */
export async function countUnread(actor: Actor): Promise<number> {
  const context = await reading(actor);
  return countMessages(context, await shelvesOf(context), IS_UNREAD, limits.shownUnread);
}

async function mark(db: Db, { userId }: Actor, where: Sql, read: boolean): Promise<void> {
  const count = await db.$executeRaw`
    UPDATE fieldhouse.message SET is_read = ${read}, is_mailed = true WHERE user_id = ${userId} AND ${where}`;
  if (count > 0 && userId) await logModelChanges(db, [inboxChannel(userId)]);
}

/** A message that is hidden now is as unknown as someone else's. */
export async function markMessage(actor: Actor, id: string, read: boolean): Promise<void> {
  requireWriter(actor);
  const context = await reading(actor);
  const where = sql`message.id = ${/^\d{1,18}$/.test(id) ? id : "0"}::bigint`;
  if ((await countMessages(context, await shelvesOf(context), where, 1)) === 0) {
    throw refusal(404, "no_such_message");
  }
  await transaction((db) => mark(db, actor, where, read));
}

/** With `upTo`, the messages that came after that one stay unread. */
export function markAllRead(actor: Actor, upTo = String(Number.MAX_SAFE_INTEGER)): Promise<void> {
  requireWriter(actor);
  return transaction((db) => mark(db, actor, sql`${IS_UNREAD} AND id <= ${upTo}::bigint`, true));
}

export async function clearExpiredMessages(): Promise<void> {
  await deleteInBatches(
    sql`fieldhouse.message`,
    sql`created_at < now() - make_interval(days => ${limits.messageDays}::int)`,
  );
}

import { ADMIN_ROLE } from "../access/actor";
import type { Db } from "../db/client";
import { sql } from "../db/sql";
import type { Labelled } from "../i18n/text";
import { type Model, rootId } from "../models/definitions";
import { store } from "../store";
import { inboxChannel, logModelChanges } from "./model-changes";

/** Puts messages in inboxes, in the transaction that causes them. `lib/messages/inbox` words them for their readers. */

/** The model of a message that is about no record. */
export const NO_MODEL = 0;

/** A filled template. A moment is written when it is read, since only then is the time zone of a browser known. */
export type MessageText = (string | { moment: string })[];

/** Something that keeps failing. */
export type Alert =
  | { about: "webhook" | "hook"; key: string }
  | { about: "mail" }
  | { about: "automation"; id: number; name: Labelled };

export type MessageBody =
  /** By language. */
  | { kind: "notification"; content: Record<string, MessageText> }
  | { kind: "comment" | "mention"; content: [] }
  /** The ids of the fields that changed. */
  | { kind: "change"; content: number[] }
  | { kind: "delete" | "restore"; content: [] }
  | { kind: "alert"; content: Alert };

export type NewMessage = MessageBody & {
  user: string;
  record: string;
  author?: string | null;
  comment?: string;
  /** An operation's messages about one record become one, with their contents joined. */
  operation?: string;
  /** It is shown although its record is deleted. */
  isOfDeleted?: boolean;
};

/** The messages are about records of one root model. The caller has made sure that each user may read theirs. */
export async function notifyUsers(db: Db, model: Model, messages: NewMessage[]): Promise<void> {
  if (messages.length === 0) return;
  const stamp = store.traits(model).mayBeSlow ? sql`NULL` : store.creationStamp(model, sql`given.record`);
  await db.$executeRaw`
    INSERT INTO fieldhouse.message
      (model_id, creation_stamp, record_id, user_id, kind, content, author_id, comment_id, operation, is_of_deleted)
    SELECT ${rootId(model)}::int, ${stamp}, record, "user", kind, content, author, comment, operation, "isOfDeleted" IS TRUE
    FROM json_to_recordset(${JSON.stringify(messages)}::json) AS given (
      record text, "user" text, kind text, content jsonb, author text, comment bigint, operation uuid, "isOfDeleted" boolean)
    ON CONFLICT (operation, user_id, model_id, record_id) WHERE operation IS NOT NULL
    DO UPDATE SET content = message.content || excluded.content`;
  await logModelChanges(db, [...new Set(messages.map(({ user }) => inboxChannel(user)))]);
}

function subjectOf(alert: Alert): string {
  if (alert.about === "mail") return alert.about;
  return `${alert.about} ${alert.about === "automation" ? alert.id : alert.key}`;
}

/** Longer than the longest pause between two attempts, or between the ticks of a weekly automation. */
const QUIET_DAYS = 8;

/** They are told once, and again only after `withdrawAlert`, or if it had not failed for some days. */
export async function notifyAdministrators(db: Db, alert: Alert): Promise<void> {
  const subject = subjectOf(alert);
  const told = await db.$queryRaw<{ user: string }[]>`
    WITH raised AS (
      INSERT INTO fieldhouse.alert (subject) VALUES (${subject}) ON CONFLICT (subject) DO UPDATE SET raised_at = now()
      WHERE alert.raised_at < now() - make_interval(days => ${QUIET_DAYS}::int) RETURNING subject
    )
    INSERT INTO fieldhouse.message (model_id, user_id, kind, content)
    SELECT ${NO_MODEL}::int, id, 'alert', ${JSON.stringify(alert)}::jsonb FROM fieldhouse."user", raised
    WHERE active AND ${ADMIN_ROLE} = ANY (roles) RETURNING user_id AS "user"`;
  if (told.length > 0) await logModelChanges(db, [...new Set(told.map(({ user }) => inboxChannel(user)))]);
  else await db.$executeRaw`UPDATE fieldhouse.alert SET raised_at = now() WHERE subject = ${subject}`;
}

/** It works again, so its next failure is news. */
export async function withdrawAlert(db: Db, alert: Alert): Promise<void> {
  await db.$executeRaw`DELETE FROM fieldhouse.alert WHERE subject = ${subjectOf(alert)}`;
}

import { type Actor, readingIn, requireWriter } from "../../access/actor";
import { database } from "../../db/client";
import { sql } from "../../db/sql";
import { transaction } from "../../db/transaction";
import type { MessageBody } from "../../events/inbox";
import { isMailSetUp, type Mail, queueMail } from "../../events/mail";
import { type Locale, localeFor } from "../../i18n/locale";
import { word } from "../../i18n/messages";
import { limits } from "../../limits";
import { reading } from "../../records/context";
import { settings } from "../../settings";
import { currentCatalog } from "../../store/definitions";
import { countMessages, IS_UNREAD, type Message, readMessages } from ".";
import { addressOf } from "./address";
import { shelvesOf } from "./visible";

/** Mails users what they have left unread. Whatever has gathered goes into one mail, so an import sends no flood. */

/** What also comes by mail. */
export interface MailChoices {
  mentions: boolean;
  notifications: boolean;
  followed: boolean;
}

const DEFAULT_CHOICES: MailChoices = { mentions: true, notifications: true, followed: false };

const CHOICE_FOR: Record<MessageBody["kind"], keyof MailChoices> = {
  mention: "mentions",
  notification: "notifications",
  alert: "notifications",
  comment: "followed",
  change: "followed",
  delete: "followed",
  restore: "followed",
};

const LISTED = 20;

const select = { mentions: true, notifications: true, followed: true } as const;

export async function getMailChoices({ userId }: Actor): Promise<MailChoices> {
  const where = { userId: userId ?? "" };
  return (await database().inboxSetting.findUnique({ where, select })) ?? DEFAULT_CHOICES;
}

export function changeMailChoices(actor: Actor, update: Partial<MailChoices>): Promise<MailChoices> {
  requireWriter(actor);
  const where = { userId: actor.userId ?? "" };
  return transaction(async ({ inboxSetting }) => {
    // Prisma's `upsert` fails in a race if it has nothing to update.
    await inboxSetting.createMany({ data: where, skipDuplicates: true });
    return inboxSetting.update({ where, data: update, select });
  });
}

interface Recipient extends Actor {
  userId: string;
  name: string;
  email: string;
  language: string | null;
  timeZone: string | null;
}

// Setting mail up must not send everyone their old messages.
const IS_WAITING = sql`${IS_UNREAD} AND NOT is_mailed AND message.created_at > now() - interval '1 day'`;

const MAY_BE_MAILED = sql`coalesce(mailed_at < now() - make_interval(mins => ${limits.inboxMailMinutes}::int), true)`;

function paragraphOf(message: Message): string {
  const address = addressOf(message);
  const link = address && new URL(address, settings().url).href;
  return [message.record?.title, message.text, link].filter(Boolean).join("\n");
}

function compose({ email, name }: Recipient, messages: Message[], count: number, locale: Locale): Mail {
  const [first] = messages;
  const more = count - messages.length;
  const paragraphs = [
    ...messages.map(paragraphOf),
    ...(more > 0
      ? [word(locale, "told", count < limits.exactCount ? "more" : "manyMore", { count: more })]
      : []),
    word(locale, "told", "openInbox", { address: new URL("/inbox", settings().url).href }),
    word(locale, "told", "chooseMail", { address: new URL("/account", settings().url).href }),
  ];
  const subject =
    count === 1 && first?.record
      ? word(locale, "told", "subjectAbout", { title: first.record.title })
      : word(locale, "told", "subject", { count });
  return { to: email, name, subject, text: paragraphs.join("\n\n"), language: locale.language };
}

/** It reads the inbox as its user, so the mail has only what they may see now. */
async function mailTo(recipient: Recipient, last: string): Promise<void> {
  const { userId, roles, language, timeZone } = recipient;
  const zone = timeZone ?? (await currentCatalog(database())).timeZone;
  const locale = localeFor(language ? [language] : [], settings().language, zone);
  const context = await reading(readingIn({ userId, roles }, locale));
  const choices = await getMailChoices(recipient);
  const kinds = Object.entries(CHOICE_FOR).flatMap(([kind, choice]) => (choices[choice] ? kind : []));
  const isConsidered = sql`${IS_WAITING} AND message.id <= ${last}::bigint`;
  const where = sql`${isConsidered} AND kind = ANY (${kinds}::text[])`;
  const shelves = await shelvesOf(context);
  const messages = await readMessages(context, shelves, { where, limit: LISTED, locale });
  const count = await countMessages(context, shelves, where, limits.exactCount);
  await transaction(async (db) => {
    if (messages.length > 0) {
      // Of two instances, only one can move the time on.
      const isOurs = await db.$executeRaw`
        INSERT INTO fieldhouse.inbox_setting (user_id, mailed_at) VALUES (${userId}, now())
        ON CONFLICT (user_id) DO UPDATE SET mailed_at = now()
        WHERE (SELECT ${MAY_BE_MAILED} FROM (SELECT inbox_setting.mailed_at) own)`;
      if (!isOurs) return;
      await queueMail(db, [compose(recipient, messages, Math.max(count, messages.length), locale)]);
    }
    await db.$executeRaw`UPDATE fieldhouse.message SET is_mailed = true WHERE user_id = ${userId} AND ${isConsidered}`;
  });
}

/** A message first waits a little, since someone who is at their desk reads it there. */
export async function mailUnreadMessages(): Promise<void> {
  if (!isMailSetUp()) return;
  const due = await database().$queryRaw<(Recipient & { last: string })[]>`
    SELECT id AS "userId", name, email, roles, language, time_zone AS "timeZone", last::text
    FROM (
      SELECT user_id, max(id) AS last FROM fieldhouse.message WHERE ${IS_WAITING} GROUP BY user_id
      HAVING min(created_at) < now() - make_interval(mins => ${limits.unreadMinutes}::int)
    ) waiting JOIN fieldhouse."user" ON id = user_id LEFT JOIN fieldhouse.inbox_setting USING (user_id)
    WHERE active AND ${MAY_BE_MAILED}`;
  for (const { last, ...recipient } of due) await mailTo(recipient, last);
}

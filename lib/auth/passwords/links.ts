import { randomUUID } from "node:crypto";
import { type Actor, requireAdministrator } from "../../access/actor";
import { database, type Db } from "../../db/client";
import { transaction } from "../../db/transaction";
import { isMailSentNow } from "../../events/mail";
import { localeFor, type ProductLanguage } from "../../i18n/locale";
import { refusal, refuseIfAny } from "../../problems";
import type { Context } from "../../query/context";
import { writing } from "../../records/context";
import { settings } from "../../settings";
import { withAutomations } from "../../workflows/automations";
import { lockAdministrators } from "../users/administrators";
import { dropTokens, passwordProblems, resetCredentials } from "./credentials";
import { readUser, type User } from "../users/directory";
import { forgetPasswordGuesses } from "../attempts/guesses";
import { refuseKey } from "../in-person";
import { mailLink } from "./link-mail";
import { digest, newToken } from "../tokens";
import { addUser, type NewUser } from "../users";

/** One-time links at which a user chooses a password. Without mail, an administrator passes them on. */

const IDENTIFIER_PREFIX = "password-link:";
const HOUR_MS = 60 * 60 * 1000;
const LIFETIME_HOURS = { invitation: 7 * 24, reset: 24 };

export interface PasswordLink {
  link: string;
  expiresAt: string;
  /** Whether it also goes to the user by mail. */
  mailed: boolean;
}

export interface Invitation extends Omit<NewUser, "password"> {
  /** It becomes the user's choice of language. */
  language?: ProductLanguage;
}

function identifierOf(token: string): string {
  return IDENTIFIER_PREFIX + digest(token);
}

export async function storeLink(
  db: Db,
  userId: string,
  hours: number,
): Promise<{ id: string; link: string; expiresAt: Date }> {
  const [id, token, expiresAt] = [randomUUID(), newToken(), new Date(Date.now() + hours * HOUR_MS)];
  await db.verification.create({ data: { id, identifier: identifierOf(token), value: userId, expiresAt } });
  // A browser sends no fragment, so the token is in no proxy's log.
  return { id, link: new URL(`/set-password#${token}`, settings().url).href, expiresAt };
}

/** It replaces any earlier one. Only an invitation is mailed. */
async function issueLink({ db }: Context, user: User): Promise<PasswordLink> {
  const hours = LIFETIME_HOURS[user.invited ? "invitation" : "reset"];
  await dropTokens(db, user.id);
  const { id, link, expiresAt } = await storeLink(db, user.id, hours);
  const mailed = user.invited && (await isMailSentNow(db));
  if (mailed) {
    const { language } = await db.user.findUniqueOrThrow({ where: { id: user.id } });
    const locale = localeFor(language ? [language] : [], settings().language, "UTC");
    await mailLink(db, { purpose: "invitation", user, id, link, hours }, locale);
  }
  return { link, expiresAt: expiresAt.toISOString(), mailed };
}

export function inviteUser(actor: Actor, { language, ...invited }: Invitation): Promise<User & PasswordLink> {
  return writing(
    withAutomations(actor),
    async (context) => {
      const user = await readUser(context, await addUser(context, invited));
      if (language) await context.db.user.update({ where: { id: user.id }, data: { language } });
      return { ...user, ...(await issueLink(context, user)) };
    },
    { model: "user" },
  );
}

/** The old password keeps working until the link is used. */
export function createPasswordLink(actor: Actor, userId: string): Promise<PasswordLink> {
  return writing(
    actor,
    async (context) => {
      requireAdministrator(actor);
      refuseKey(actor);
      if (userId === actor.userId) throw refusal(403, "own_account");
      // A deactivation at the same moment must either end this link or prevent it.
      await lockAdministrators(context.db);
      const user = await readUser(context, userId);
      if (!user.active) throw refusal(422, "link_for_deactivated");
      return issueLink(context, user);
    },
    { model: "user" },
  );
}

export async function hasPasswordLink(db: Db, userId: string): Promise<boolean> {
  const where = {
    identifier: { startsWith: IDENTIFIER_PREFIX },
    value: userId,
    expiresAt: { gt: new Date() },
  };
  return (await db.verification.count({ where })) > 0;
}

export async function findLinkOwner(
  token: string,
  db: Db = database(),
): Promise<{ id: string; email: string }> {
  const link = await db.verification.findFirst({
    where: { identifier: identifierOf(token), expiresAt: { gt: new Date() } },
  });
  const owner = link && (await db.user.findFirst({ where: { id: link.value, active: true } }));
  if (!owner) throw refusal(403, "bad_password_link");
  return { id: owner.id, email: owner.email };
}

/** Of several at once, one succeeds. It signs nobody in, so a second factor is still asked for. */
export async function setPasswordByLink(token: string, password: string): Promise<void> {
  const owner = await transaction(async (db) => {
    const { id, email } = await findLinkOwner(token, db);
    refuseIfAny(422, passwordProblems(password));
    const { count } = await db.verification.deleteMany({ where: { identifier: identifierOf(token) } });
    if (count === 0) throw refusal(403, "bad_password_link");
    await resetCredentials(db, id, password);
    return email;
  });
  await forgetPasswordGuesses(owner);
}

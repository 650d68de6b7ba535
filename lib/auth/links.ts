import { randomUUID } from "node:crypto";
import { type Actor, requireAdministrator } from "../access/actor";
import { database, type Db } from "../db/client";
import { transaction } from "../db/transaction";
import { refusal, refuseIfAny } from "../problems";
import type { Context } from "../query/context";
import { writing } from "../records/context";
import { settings } from "../settings";
import { lockAdministrators } from "./administrators";
import { dropTokens, passwordProblems, resetCredentials } from "./credentials";
import { readUser, type User } from "./directory";
import { forgetPasswordGuesses } from "./guesses";
import { refuseKey } from "./in-person";
import { digest, newToken } from "./tokens";
import { addUser, type NewUser } from "./users";

/** One-time links at which a user chooses a password. An administrator passes them on: no e-mail is sent. */

const IDENTIFIER_PREFIX = "password-link:";
const DAY_MS = 24 * 60 * 60 * 1000;
const LIFETIME_MS = { invitation: 7 * DAY_MS, reset: DAY_MS };

export interface PasswordLink {
  link: string;
  expiresAt: string;
}

function identifierOf(token: string): string {
  return IDENTIFIER_PREFIX + digest(token);
}

/** It replaces any earlier one. */
async function issueLink({ db }: Context, { id, invited }: User): Promise<PasswordLink> {
  const token = newToken();
  const expiresAt = new Date(Date.now() + LIFETIME_MS[invited ? "invitation" : "reset"]);
  await dropTokens(db, id);
  await db.verification.create({
    data: { id: randomUUID(), identifier: identifierOf(token), value: id, expiresAt },
  });
  // A browser sends no fragment, so the token is in no proxy's log.
  return { link: new URL(`/set-password#${token}`, settings().url).href, expiresAt: expiresAt.toISOString() };
}

export function inviteUser(actor: Actor, invited: Omit<NewUser, "password">): Promise<User & PasswordLink> {
  return writing(
    actor,
    async (context) => {
      const user = await readUser(context, await addUser(context, invited));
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

import { randomUUID } from "node:crypto";
import { hashPassword } from "better-auth/crypto";
import type { Db } from "../../db/client";
import type { Problem } from "../../problems";
import { passwordLength } from "./length";

/** What better-auth calls the way of signing in that is a password. Any other is an identity provider's. */
export const PASSWORD_PROVIDER = "credential";

export function passwordProblems(password: string): Problem[] {
  const fits = password.length >= passwordLength.min && password.length <= passwordLength.max;
  return fits ? [] : [{ path: "password", code: "bad_password", params: passwordLength }];
}

export async function storePassword(db: Db, userId: string, password: string): Promise<void> {
  const way = { providerId: PASSWORD_PROVIDER, accountId: userId };
  const hash = await hashPassword(password);
  await db.account.upsert({
    where: { providerId_accountId: way },
    create: { id: randomUUID(), userId, ...way, password: hash },
    update: { password: hash },
  });
}

/** Ends a user's one-time links, and their sign-ins that wait for a second factor. */
export async function dropTokens(db: Db, userId: string): Promise<void> {
  await db.verification.deleteMany({ where: { value: userId } });
}

export async function signOutEverywhere(db: Db, userId: string, exceptSession?: string): Promise<void> {
  await dropTokens(db, userId);
  await db.session.deleteMany({ where: { userId, id: { not: exceptSession } } });
}

/** Leaves the new password as the only way in, until the user connects single sign-on again. */
export async function resetCredentials(db: Db, userId: string, password: string): Promise<void> {
  await storePassword(db, userId, password);
  await db.account.deleteMany({ where: { userId, providerId: { not: PASSWORD_PROVIDER } } });
  await signOutEverywhere(db, userId);
}

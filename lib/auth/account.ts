import { verifyPassword } from "better-auth/crypto";
import { database } from "../db/client";
import { transaction } from "../db/transaction";
import { isStorable } from "../fields/text";
import { refusal, refuseIfAny } from "../problems";
import {
  PASSWORD_PROVIDER,
  passwordProblems,
  signOutEverywhere,
  storePassword,
} from "./passwords/credentials";
import { limitGuesses } from "./attempts/guesses";
import { requireSession } from "./in-person";
import type { Viewer } from "./viewer";

/** What users do about their own password and sessions. */

export interface OpenSession {
  id: string;
  /** Whether it is the one that asks. */
  current: boolean;
  address: string | null;
  userAgent: string | null;
  createdAt: string;
  expiresAt: string;
}

/** A browser that was left signed in is not enough to take the account over. */
export async function confirmPassword(
  viewer: Viewer,
  headers: Headers,
  password: string,
  path: string,
): Promise<void> {
  requireSession(viewer);
  const account = await database().account.findFirst({
    where: { userId: viewer.userId, providerId: PASSWORD_PROVIDER },
  });
  const hash = account?.password;
  if (!hash) throw refusal(422, "has_no_password", {}, path);
  await limitGuesses("password", viewer.email, headers, async () => {
    if (!(await verifyPassword({ hash, password }))) throw refusal(422, "wrong_password", {}, path);
  });
}

/** Ends every other session. */
export async function changePassword(
  viewer: Viewer,
  headers: Headers,
  { current, password }: { current: string; password: string },
): Promise<void> {
  const sessionId = requireSession(viewer);
  refuseIfAny(422, passwordProblems(password));
  await confirmPassword(viewer, headers, current, "current");
  await transaction(async (db) => {
    await storePassword(db, viewer.userId, password);
    await signOutEverywhere(db, viewer.userId, sessionId);
  });
}

/** The newest come first. */
export async function listSessions(viewer: Viewer): Promise<OpenSession[]> {
  const currentId = requireSession(viewer);
  const sessions = await database().session.findMany({
    where: { userId: viewer.userId, expiresAt: { gt: new Date() } },
    orderBy: { createdAt: "desc" },
  });
  return sessions.map(({ id, ipAddress, userAgent, createdAt, expiresAt }) => ({
    id,
    current: id === currentId,
    address: ipAddress || null,
    userAgent: userAgent || null,
    createdAt: createdAt.toISOString(),
    expiresAt: expiresAt.toISOString(),
  }));
}

export async function endSession(viewer: Viewer, id: string): Promise<void> {
  requireSession(viewer);
  const where = { id, userId: viewer.userId };
  const isEnded = isStorable(id) && (await database().session.deleteMany({ where })).count > 0;
  if (!isEnded) throw refusal(404, "no_such_session");
}

export async function endOtherSessions(viewer: Viewer): Promise<void> {
  const currentId = requireSession(viewer);
  await database().session.deleteMany({ where: { userId: viewer.userId, id: { not: currentId } } });
}

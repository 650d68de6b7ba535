import { randomUUID } from "node:crypto";
import { hashPassword } from "better-auth/crypto";
import { z } from "zod";
import { type Actor, ADMIN_ROLE, requireActor, requireAdministrator } from "../access/actor";
import { database } from "../db/client";
import { sqlState } from "../db/errors";
import { transaction } from "../db/transaction";
import { isStorable } from "../fields/text";
import { isProductLanguage, isTimeZone } from "../i18n/locale";
import { limits } from "../limits";
import { USER_MODEL_ID } from "../models/definitions";
import { type Problem, quotable, refusal, refuseIfAny } from "../problems";
import { writePending } from "../records/commit";
import { type WriteContext, writing } from "../records/context";
import { completeValues, giveNumbers } from "../records/defaults";
import { finishOperation } from "../records/finish";
import { PendingRecord } from "../records/pending";
import { passwordLength } from "./password";

export interface NewUser {
  email: string;
  name: string;
  password: string;
  roles: string[];
}

export interface Preferences {
  language?: string | null;
  timeZone?: string | null;
}

function passwordProblems(password: string): Problem[] {
  const fits = password.length >= passwordLength.min && password.length <= passwordLength.max;
  return fits ? [] : [{ path: "password", code: "bad_password", params: passwordLength }];
}

function checkNewUser({ email, name, password, roles }: NewUser): void {
  const problems = passwordProblems(password);
  // better-auth puts this test to an address at sign-in, so one that fails it could never be used.
  if (!z.email().max(254).safeParse(email).success) {
    problems.push({ path: "email", code: "bad_account_email" });
  }
  if (!name.trim() || name.length > limits.labelLength || !isStorable(name)) {
    problems.push({ path: "name", code: "bad_account_name" });
  }
  for (const role of roles.filter((key) => key !== ADMIN_ROLE)) {
    problems.push({ path: "roles", code: "unknown_role", params: { name: quotable(role) } });
  }
  refuseIfAny(422, problems);
}

/** Adds an account together with its record in the model `user`, and gives their one id. */
export async function addUser(context: WriteContext, user: NewUser): Promise<string> {
  requireAdministrator(context.actor);
  checkNewUser(user);
  const model = context.catalog.modelById(USER_MODEL_ID);
  const batch = [new PendingRecord(context.catalog, model, null)];
  await giveNumbers(context, model, batch);
  await completeValues(context, model, batch);
  await writePending(context, model, batch);
  const id = String(batch[0]?.id);
  const account = {
    id: randomUUID(),
    accountId: id,
    providerId: "credential",
    password: await hashPassword(user.password),
  };
  const email = user.email.toLowerCase();
  try {
    await context.db.user.create({
      data: { id, email, name: user.name.trim(), roles: user.roles, accounts: { create: account } },
    });
  } catch (error) {
    throw sqlState(error) === "23505" ? refusal(422, "email_taken", { email }, "email") : error;
  }
  await finishOperation(context, batch);
  return id;
}

export function createUser(actor: Actor, user: NewUser): Promise<string> {
  return writing(actor, (context) => addUser(context, user));
}

/** Sets a new password, and signs the user out everywhere. */
export async function resetPassword(actor: Actor, email: string, password: string): Promise<void> {
  requireAdministrator(actor);
  refuseIfAny(422, passwordProblems(password));
  const hash = await hashPassword(password);
  await transaction(async (db) => {
    const user = await db.user.findUnique({ where: { email: email.toLowerCase() } });
    if (!user) throw refusal(404, "unknown_user", { email: quotable(email) });
    await db.account.updateMany({
      where: { userId: user.id, providerId: "credential" },
      data: { password: hash },
    });
    await db.session.deleteMany({ where: { userId: user.id } });
  });
}

export async function savePreferences(actor: Actor, { language, timeZone }: Preferences): Promise<void> {
  requireActor(actor);
  const problems: Problem[] = [];
  if (typeof language === "string" && !isProductLanguage(language)) {
    problems.push({ path: "language", code: "unknown_language" });
  }
  if (typeof timeZone === "string" && !isTimeZone(timeZone)) {
    problems.push({ path: "timeZone", code: "unknown_time_zone" });
  }
  refuseIfAny(422, problems);
  await database().user.update({ where: { id: actor.userId ?? "" }, data: { language, timeZone } });
}

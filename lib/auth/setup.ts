import { randomUUID } from "node:crypto";
import { ADMIN_ROLE, operator } from "../access/actor";
import { database, type Db } from "../db/client";
import { timeZoneProblems } from "../db/time-zones";
import { refusal, refuseIfAny } from "../problems";
import { writing } from "../records/context";
import { storeFirstTimeZone } from "../schema/site-settings";
import { withAutomations } from "../workflows/automations";
import { lockAdministrators } from "./users/administrators";
import { digest, newToken } from "./tokens";
import { addUser, type NewUser } from "./users";

/** How a site gets its first administrator. There is no default password. */

const PURPOSE = "fieldhouse-setup";
const LINK_LIFETIME_MS = 24 * 60 * 60 * 1000;

export async function needsSetup(db: Db = database()): Promise<boolean> {
  return (await db.user.count({ where: { active: true, roles: { has: ADMIN_ROLE } } })) === 0;
}

export async function issueSetupToken(): Promise<string> {
  const token = newToken();
  const expiresAt = new Date(Date.now() + LINK_LIFETIME_MS);
  await database().verification.create({
    data: { id: randomUUID(), identifier: PURPOSE, value: digest(token), expiresAt },
  });
  return token;
}

export async function isSetupToken(token: string): Promise<boolean> {
  const where = { identifier: PURPOSE, value: digest(token), expiresAt: { gt: new Date() } };
  return (await database().verification.count({ where })) > 0;
}

/** A site that has only lost its administrators keeps the zone that it has been working in. */
export async function setupTakesTimeZone(db: Db = database()): Promise<boolean> {
  return (await db.user.count()) === 0 && (await db.site.count({ where: { timeZone: null } })) > 0;
}

/** Of several at once, one succeeds. The rest, and any later, give false. */
export function createFirstAdministrator(user: Omit<NewUser, "roles">, timeZone?: string): Promise<boolean> {
  return writing(
    withAutomations(operator),
    async (context) => {
      await lockAdministrators(context.db);
      if (!(await needsSetup(context.db))) return false;
      if (timeZone !== undefined && (await setupTakesTimeZone(context.db))) {
        refuseIfAny(422, timeZoneProblems(timeZone));
        await storeFirstTimeZone(context.db, timeZone);
      }
      await addUser(context, { ...user, roles: [ADMIN_ROLE] });
      await context.db.verification.deleteMany({ where: { identifier: PURPOSE } });
      return true;
    },
    { model: "user" },
  );
}

export async function completeSetup(
  token: string,
  user: Omit<NewUser, "roles">,
  timeZone?: string,
): Promise<void> {
  if (!(await isSetupToken(token)) || !(await createFirstAdministrator(user, timeZone))) {
    throw refusal(403, "bad_setup_link");
  }
}

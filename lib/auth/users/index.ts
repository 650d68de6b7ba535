import { z } from "zod";
import { type Actor, ADMIN_ROLE, requireActor, requireAdministrator } from "../../access/actor";
import { sqlState } from "../../db/errors";
import { serverTimeZone, timeZoneProblems } from "../../db/time-zones";
import { transaction } from "../../db/transaction";
import { comparableText, isStorable, storedText } from "../../fields/text";
import { isProductLanguage } from "../../i18n/locale";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import { USER_MODEL_ID } from "../../models/definitions";
import { roleTag } from "../../models/roles";
import { type Problem, quotable, refusal, refuseIfAny } from "../../problems";
import { type WriteContext, writing } from "../../records/context";
import { finishWrites } from "../../records/write/finish";
import type { Values } from "../../records/record";
import type { FieldValues } from "../../events/change";
import { lockUserVersion, keepAccountChange } from "../../records/history/account-changes";
import { saveChangeset } from "../../records/write";
import { withAutomations } from "../../workflows/automations";
import { lockAdministrators, keepingAnAdministrator } from "./administrators";
import {
  dropTokens,
  passwordProblems,
  resetCredentials,
  signOutEverywhere,
  storePassword,
} from "../passwords/credentials";
import { findUserId, readUser, type User, userIdOf } from "./directory";
import { forgetPasswordGuesses } from "../attempts/guesses";
import { refuseKey } from "../in-person";
import { type Profile, stageNewUser, stageUserEdit } from "./record";

/** Adding and changing the accounts. */

export interface NewUser {
  email: string;
  name: string;
  /** Left out for one who is invited, or who comes by single sign-on. */
  password?: string;
  /** By key. */
  roles: string[];
  /** Left out where there was no form to fill in, and then no custom field is required. */
  values?: Values;
}

export interface UserChange extends Profile {
  roles?: string[];
  active?: boolean;
}

export interface Preferences {
  language?: string | null;
  timeZone?: string | null;
}

// better-auth puts this test to an address at sign-in, so one that fails it could never be used.
const emailSchema = z.email().max(254);

/** The name and the address in their stored form, each left out if it is refused. */
async function checkAccount(
  { db, catalog }: WriteContext,
  given: Partial<NewUser>,
  ownId?: string,
): Promise<{ name?: string; email?: string; problems: Problem[] }> {
  const name = given.name && storedText(given.name, "line");
  const email = given.email && comparableText(given.email, "email");
  const problems = given.password === undefined ? [] : passwordProblems(given.password);
  if (email !== undefined && !emailSchema.safeParse(email).success) {
    problems.push({ path: "email", code: "bad_account_email" });
  } else if (email !== undefined && ((await findUserId(email, db)) ?? ownId) !== ownId) {
    problems.push({ path: "email", code: "email_taken", params: { email } });
  }
  if (name !== undefined && (!name || name.length > limits.labelLength || !isStorable(name))) {
    problems.push({ path: "name", code: "bad_account_name" });
  }
  for (const key of given.roles?.filter((role) => !roleTag(catalog, role)) ?? []) {
    problems.push({ path: "roles", code: "unknown_role", params: { name: quotable(key) } });
  }
  const isFine = (property: string): boolean => problems.every(({ path }) => path !== property);
  return { name: isFine("name") ? name : undefined, email: isFine("email") ? email : undefined, problems };
}

function tagsOf(catalog: Catalog, keys: string[]): string[] {
  return [...new Set(keys.flatMap((key) => roleTag(catalog, key) ?? []))];
}

/** The index is what holds when two ask for an address at once. */
function explainClash(email = ""): (error: unknown) => never {
  return (error) => {
    throw sqlState(error) === "23505" ? refusal(422, "email_taken", { email }, "email") : error;
  };
}

/** Adds an account together with its record in the model `user`, and gives their one id. */
export async function addUser(context: WriteContext, user: NewUser): Promise<string> {
  const { actor, db, catalog } = context;
  requireAdministrator(actor);
  if (user.roles.includes(ADMIN_ROLE)) refuseKey(actor);
  const { name, email, problems } = await checkAccount(context, user);
  const { id, changeset, report } = await stageNewUser(context, { name, email, values: user.values });
  report(problems);
  if (name && email && problems.length === 0) {
    await db.user
      .create({ data: { id, name, email, roles: tagsOf(catalog, user.roles) } })
      .catch(explainClash(email));
    if (user.password !== undefined) await storePassword(db, id, user.password);
  }
  await saveChangeset(context, changeset);
  await keepAccountChange(context, id, { version: 0, roles: [], active: true }, { ...user, active: true });
  return id;
}

export function createUser(actor: Actor, user: NewUser): Promise<string> {
  return writing(withAutomations(actor), (context) => addUser(context, user), { model: "user" });
}

async function editProfile(context: WriteContext, user: User, change: UserChange): Promise<void> {
  const { id } = user;
  const { name, email, problems } = await checkAccount(context, change, id);
  // Access can be taken away even while the user's record would not pass its checks.
  if ((name ?? email) === undefined && Object.keys(change.values ?? {}).length === 0) {
    return refuseIfAny(422, problems);
  }
  const { changeset, report } = await stageUserEdit(context, id, { name, email, values: change.values });
  report(problems);
  await saveChangeset(context, changeset);
  const isReaddressed = (email ?? user.email) !== user.email;
  if (!isReaddressed && (name ?? user.name) === user.name) return;

  // Other records read these two from the account, so their totals and rules meet the change only now.
  const model = context.catalog.modelById(USER_MODEL_ID);
  const renamed = { name: name ?? user.name, email: email ?? user.email };
  const valuesOf = (account: typeof renamed): FieldValues =>
    new Map(
      model.fields.flatMap((field) => {
        const column = field.accountColumn;
        return column && renamed[column] !== user[column] ? [[field, account[column]]] : [];
      }),
    );
  await context.db.user.update({ where: { id }, data: renamed }).catch(explainClash(email));
  const version = await lockUserVersion(context, id);
  context.changes.push({ action: "update", model, id, version, old: valuesOf(user), new: valuesOf(renamed) });
  await finishWrites(context);
  // A link may have gone to the old address.
  if (isReaddressed) await dropTokens(context.db, id);
}

/** Whether a change lets someone in as an administrator. A new address does, since single sign-on goes by it. */
function opensAdministratorAccess(old: User, user: User): boolean {
  if (!user.roles.includes(ADMIN_ROLE)) return false;
  return !old.roles.includes(ADMIN_ROLE) || (user.active && !old.active) || user.email !== old.email;
}

/** Changes only what it names. Sessions and keys meet the change at their next request. */
export function updateUser(actor: Actor, id: string, change: UserChange): Promise<User> {
  return writing(
    withAutomations(actor),
    async (context) => {
      const { db, catalog } = context;
      requireAdministrator(actor);
      await lockAdministrators(db);
      const old = { ...(await readUser(context, id)), version: await lockUserVersion(context, id) };
      await editProfile(context, old, change);
      const { active, roles } = change;
      await keepingAnAdministrator(db, active === false ? "active" : "roles", () =>
        db.user.update({ where: { id }, data: { active, roles: roles && tagsOf(catalog, roles) } }),
      );
      if (active === false) await signOutEverywhere(db, id);
      const user = await readUser(context, id);
      if (opensAdministratorAccess(old, user)) refuseKey(actor);
      await keepAccountChange(context, id, old, user);
      return user;
    },
    { model: "user" },
  );
}

/** Sets a new password, and signs the user out everywhere. */
export async function resetPassword(actor: Actor, email: string, password: string): Promise<void> {
  const id = await userIdOf(actor, email);
  refuseIfAny(422, passwordProblems(password));
  await transaction((db) => resetCredentials(db, id, password));
  await forgetPasswordGuesses(email);
}

export async function savePreferences(actor: Actor, { language, timeZone }: Preferences): Promise<void> {
  requireActor(actor);
  const problems: Problem[] = [];
  if (typeof language === "string" && !isProductLanguage(language)) {
    problems.push({ path: "language", code: "unknown_language" });
  }
  if (typeof timeZone === "string") problems.push(...timeZoneProblems(timeZone));
  refuseIfAny(422, problems);
  await transaction((db) =>
    db.user.update({
      where: { id: actor.userId ?? "" },
      data: { language, timeZone: timeZone && serverTimeZone(timeZone) },
    }),
  );
}

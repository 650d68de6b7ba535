import { operator } from "../../lib/access/actor";
import { listUsers, type User, userIdOf } from "../../lib/auth/users/directory";
import { createPasswordLink, inviteUser, type PasswordLink } from "../../lib/auth/passwords/links";
import { turnOffSecondFactor } from "../../lib/auth/second-factor";
import { createUser, type NewUser, resetPassword, updateUser } from "../../lib/auth/users";
import { parseBody } from "../../lib/http/body";
import { isPlainObject } from "../../lib/json";
import { limits } from "../../lib/limits";
import { StartupError } from "../../lib/settings";
import { askPassword, say, withSite } from "../terminal";

interface AccountOptions {
  email: string;
}

interface NewUserOptions extends AccountOptions {
  name?: string;
  role?: string[];
  values?: string;
}

function newUser({ email, name = email.split("@")[0] ?? "", role = [], values }: NewUserOptions): NewUser {
  const parsed = values === undefined ? undefined : parseBody(values);
  if (parsed !== undefined && !isPlainObject(parsed)) {
    throw new StartupError('--values must be a JSON object, such as {"desk": "7B"}.');
  }
  return { email, name, roles: role, values: parsed };
}

function withUser<Result>({ email }: AccountOptions, work: (id: string) => Promise<Result>): Promise<Result> {
  return withSite(async () => work(await userIdOf(operator, email)));
}

function printLink(email: string, { link, expiresAt, mailed }: PasswordLink): void {
  const advice = mailed ? `The server will mail this link to ${email}.` : `Pass this link on to ${email}.`;
  say(`${advice} It works once, until ${expiresAt.slice(0, 16).replace("T", " ")} UTC.`);
  console.log(link);
}

export async function createUserCommand(options: NewUserOptions & { password?: string }): Promise<void> {
  const user = { ...newUser(options), password: options.password ?? (await askPassword()) };
  await withSite(() => createUser(operator, user));
  console.log(`Created ${user.email}${user.roles.length > 0 ? "" : ", with no role and so no access"}.`);
}

export async function inviteUserCommand(options: NewUserOptions): Promise<void> {
  const user = newUser(options);
  printLink(user.email, await withSite(() => inviteUser(operator, user)));
}

export async function resetPasswordCommand(
  options: AccountOptions & { password?: string; link?: boolean },
): Promise<void> {
  if (options.link) {
    return printLink(options.email, await withUser(options, (id) => createPasswordLink(operator, id)));
  }
  const { email, password = await askPassword() } = options;
  await withSite(() => resetPassword(operator, email, password));
  console.log(`Set a new password for ${email}.`);
}

export async function setRolesCommand(roles: string[], options: AccountOptions): Promise<void> {
  const user = await withUser(options, (id) => updateUser(operator, id, { roles }));
  console.log(`${user.email} now has ${user.roles.join(", ") || "no role, and so no access"}.`);
}

export async function setActiveCommand(options: AccountOptions, active: boolean): Promise<void> {
  await withUser(options, (id) => updateUser(operator, id, { active }));
  console.log(`${active ? "Activated" : "Deactivated"} ${options.email}.`);
}

export async function disableTwoFactorCommand(options: AccountOptions): Promise<void> {
  await withUser(options, (id) => turnOffSecondFactor(operator, id));
  console.log(`Turned off two-factor sign-in for ${options.email}.`);
}

function describe({ id, email, name, roles, active, invited, twoFactor }: User): string {
  const state = !active ? "deactivated" : invited ? "invited" : "active";
  const shownName = name.replace(/\p{Control}/gu, " ");
  return [id, email, shownName, roles.join(",") || "-", state, twoFactor ? "two-factor" : "-"].join("\t");
}

export function listUsersCommand(): Promise<void> {
  return withSite(async () => {
    for (let cursor: string | null = ""; cursor !== null;) {
      const page = await listUsers(operator, { cursor, limit: limits.pageSize });
      for (const user of page.items) console.log(describe(user));
      cursor = page.next;
    }
  });
}

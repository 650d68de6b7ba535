import { operator } from "../../lib/access/actor";
import { createUser, resetPassword } from "../../lib/auth/users";
import { askPassword, withSite } from "../terminal";

interface AccountOptions {
  email: string;
  password?: string;
}

export async function createUserCommand(
  options: AccountOptions & { name?: string; role?: string[] },
): Promise<void> {
  const {
    email,
    name = email.split("@")[0] ?? "",
    role: roles = [],
    password = await askPassword(),
  } = options;
  await withSite(() => createUser(operator, { email, name, password, roles }));
  console.log(roles.length > 0 ? `Created ${email}.` : `Created ${email}, with no role and so no access.`);
}

export async function resetPasswordCommand(options: AccountOptions): Promise<void> {
  const { email, password = await askPassword() } = options;
  await withSite(() => resetPassword(operator, email, password));
  console.log(`Set a new password for ${email}.`);
}

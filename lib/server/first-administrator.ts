import { createFirstAdministrator, issueSetupToken, needsSetup } from "../auth/setup";
import { settings, StartupError } from "../settings";

/** Creates the first administrator from the settings, or else gives the link at which a person can. */
export async function ensureFirstAdministrator(): Promise<URL | undefined> {
  if (!(await needsSetup())) return undefined;
  const { adminEmail, adminPassword, url } = settings();
  if (!adminEmail && !adminPassword) return new URL(`/setup?token=${await issueSetupToken()}`, url);
  if (!adminEmail || !adminPassword) {
    throw new StartupError("Set both FIELDHOUSE_ADMIN_EMAIL and FIELDHOUSE_ADMIN_PASSWORD, or neither.");
  }
  await createFirstAdministrator({
    email: adminEmail,
    name: adminEmail.split("@")[0] ?? "",
    password: adminPassword,
  });
  return undefined;
}

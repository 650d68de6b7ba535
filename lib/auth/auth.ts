import { betterAuth } from "better-auth";
import { prismaAdapter } from "better-auth/adapters/prisma";
import { database, prismaClient } from "../db/client";
import { isOutage } from "../db/outages";
import { log } from "../log";
import { refusal } from "../problems";
import { CLIENT_ADDRESS_HEADER } from "../request-headers";
import { settings } from "../settings";
import { cookieOptions } from "./cookies";
import { passwordLength } from "./passwords/length";
import { secondFactor, signInSteps } from "./plugins";

/** Every way of signing in ends in a new session, and so comes through here. */
async function refuseDeactivated(id: string): Promise<void> {
  if ((await database().user.count({ where: { id, active: true } })) === 0) throw refusal(401, "deactivated");
}

function createAuth() {
  const { url, secret } = settings();
  // better-auth keeps its client for good, while `database()` may be one request's transaction.
  const current = new Proxy(prismaClient(), { get: (_, name) => Reflect.get(database(), name) });
  return betterAuth({
    baseURL: url.origin,
    secret,
    database: prismaAdapter(current, { provider: "postgresql" }),
    emailAndPassword: {
      enabled: true,
      disableSignUp: true,
      minPasswordLength: passwordLength.min,
      maxPasswordLength: passwordLength.max,
    },
    user: {
      additionalFields: {
        roles: { type: "string[]", input: false },
        active: { type: "boolean", input: false },
        language: { type: "string", required: false, input: false },
        timeZone: { type: "string", required: false, input: false },
      },
    },
    plugins: [secondFactor, signInSteps],
    databaseHooks: { session: { create: { before: ({ userId }) => refuseDeactivated(userId) } } },
    // Its limiter counts in one process's memory, by a header that clients can forge. See attempts.ts.
    rateLimit: { enabled: false },
    advanced: {
      ...cookieOptions(),
      ipAddress: { ipAddressHeaders: [CLIENT_ADDRESS_HEADER] },
      // Its check refuses scripts, which send no Origin. lib/http/cross-site.ts guards these routes like the rest.
      disableCSRFCheck: true,
    },
    logger: { level: "error", log: (_, message, cause) => isOutage(cause) || log.error(message) },
    telemetry: { enabled: false },
  });
}

let instance: ReturnType<typeof createAuth> | undefined;

/** Made on first use, so that a build needs no database. */
export function auth(): ReturnType<typeof createAuth> {
  return (instance ??= createAuth());
}

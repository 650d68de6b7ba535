import { betterAuth } from "better-auth";
import { prismaAdapter } from "better-auth/adapters/prisma";
import { database } from "../db/client";
import { isOutage } from "../db/outages";
import { log } from "../log";
import { CLIENT_ADDRESS_HEADER } from "../request-headers";
import { settings } from "../settings";
import { passwordLength } from "./password";

function createAuth() {
  const { url, secret } = settings();
  return betterAuth({
    baseURL: url.origin,
    secret,
    database: prismaAdapter(database(), { provider: "postgresql" }),
    emailAndPassword: {
      enabled: true,
      disableSignUp: true,
      minPasswordLength: passwordLength.min,
      maxPasswordLength: passwordLength.max,
    },
    user: {
      additionalFields: {
        roles: { type: "string[]", input: false },
        language: { type: "string", required: false, input: false },
        timeZone: { type: "string", required: false, input: false },
      },
    },
    // Its limiter counts in one process's memory, by a header that clients can forge. See attempts.ts.
    rateLimit: { enabled: false },
    advanced: {
      cookiePrefix: "fieldhouse",
      useSecureCookies: url.protocol === "https:",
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

import type { BetterAuthPlugin } from "better-auth";
import { createAuthEndpoint } from "better-auth/api";
import { setSessionCookie } from "better-auth/cookies";
import { twoFactor } from "better-auth/plugins/two-factor";
import { z } from "zod";
import { backupCodeOptions } from "./second-factor/backup-codes";

/** After ten wrong codes in a row, however far apart. */
export const LOCKOUT_SECONDS = 300;

export const DAY_SECONDS = 24 * 60 * 60;

const VOUCHED = "/sign-in/vouched";

export const secondFactor = twoFactor({
  issuer: "Fieldhouse",
  backupCodeOptions,
  accountLockout: { durationSeconds: LOCKOUT_SECONDS },
});

/** What only code inside better-auth can do. No route leads to these. */
export const signInSteps = {
  id: "fieldhouse",
  endpoints: {
    /** Signs in a user whom an identity provider has vouched for. */
    signInVouched: createAuthEndpoint(
      VOUCHED,
      { method: "POST", body: z.object({ userId: z.string() }) },
      async (call) => {
        const { internalAdapter } = call.context;
        const user = await internalAdapter.findUserById(call.body.userId);
        if (!user) throw new Error("The user who was vouched for does not exist.");
        // "Don't remember me" gives a session of one day, also after a second factor. Then the provider is asked again.
        const session = await internalAdapter.createSession(user.id, true);
        await setSessionCookie(call, { user, session }, true, { maxAge: DAY_SECONDS });
        return { twoFactorRedirect: false };
      },
    ),

    /** The user whose sign-in waits for a second factor in this browser. */
    findChallenged: createAuthEndpoint("/two-factor/challenged", { method: "GET" }, async (call) => {
      const { createAuthCookie, internalAdapter, secret } = call.context;
      const identifier = await call.getSignedCookie(createAuthCookie("two_factor").name, secret);
      const challenge = identifier ? await internalAdapter.findVerificationValue(identifier) : null;
      return { userId: challenge && challenge.expiresAt > new Date() ? challenge.value : undefined };
    }),
  },
  // By itself the second factor is asked for only after a password.
  hooks: {
    after: secondFactor.hooks.after.map(({ handler }) => ({
      matcher: ({ path }) => path === VOUCHED,
      handler,
    })),
  },
} satisfies BetterAuthPlugin;

import { symmetricDecrypt } from "better-auth/crypto";
import type { Db } from "../../db/client";
import { settings } from "../../settings";

/** The email addresses of the users whose authenticator app was set up under another secret, and so will fail. */
export async function usersWithUnreadableFactor(db: Db): Promise<string[]> {
  const factors = await db.twoFactor.findMany({
    where: { verified: true },
    select: { secret: true, user: { select: { email: true } } },
  });
  const emails: string[] = [];
  for (const { secret, user } of factors) {
    await symmetricDecrypt({ key: settings().secret ?? "", data: secret }).catch(() =>
      emails.push(user.email),
    );
  }
  return emails.sort();
}

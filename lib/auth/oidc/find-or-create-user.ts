import { randomUUID } from "node:crypto";
import { operator } from "../../access/actor";
import { refusal } from "../../problems";
import { type WriteContext, writing } from "../../records/context";
import { lockAdministrators } from "../administrators";
import { dropTokens } from "../credentials";
import { findUserId } from "../directory";
import { addUser } from "../users";
import type { Identity } from "./provider";
import type { OidcSettings } from "./settings";

function signUp(context: WriteContext, oidc: OidcSettings, email: string, name?: string): Promise<string> {
  const [mailbox = "", domain = ""] = email.toLowerCase().split("@");
  if (!oidc.signUpDomains.some((allowed) => allowed === domain || allowed === "*")) {
    throw refusal(403, "sso_unknown");
  }
  return addUser(context, { email, name: name ?? mailbox, roles: oidc.signUpRoles });
}

/**
 * The id of the user that an identity stands for. A verified address ties the two at the first sign-in. From then on
 * only the provider's own id counts, since an address can pass to someone else.
 */
export function findOrCreateUser(oidc: OidcSettings, identity: Identity): Promise<string> {
  const { issuer: providerId, subject: accountId, email, isVerified = oidc.trustsEmail } = identity;
  return writing(operator, async (context) => {
    const { db } = context;
    // An invited administrator begins to count as one here.
    await lockAdministrators(db);
    const known = await db.account.findUnique({ where: { providerId_accountId: { providerId, accountId } } });
    if (known) return known.userId;

    // Some letters of other scripts turn into Latin ones in lower case, and would pass for another's address.
    if (!email || !isVerified || /[^ -~]/.test(email)) throw refusal(403, "sso_unverified");
    const userId = (await findUserId(email, db)) ?? (await signUp(context, oidc, email, identity.name));
    if ((await db.user.count({ where: { id: userId, active: true } })) === 0) {
      throw refusal(401, "deactivated");
    }
    if ((await db.account.count({ where: { userId, providerId } })) > 0) {
      throw refusal(403, "sso_other_identity");
    }
    await db.account.create({ data: { id: randomUUID(), userId, providerId, accountId } });
    await dropTokens(db, userId);
    return userId;
  });
}

import { randomUUID } from "node:crypto";
import { operator } from "../../access/actor";
import type { Db } from "../../db/client";
import { refusal } from "../../problems";
import { type WriteContext, writing } from "../../records/context";
import { withAutomations } from "../../workflows/automations";
import { lockAdministrators } from "../users/administrators";
import { dropTokens, PASSWORD_PROVIDER } from "../passwords/credentials";
import { findUserId } from "../users/directory";
import { hasPasswordLink } from "../passwords/links";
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

/** The provider's word on an address is not enough to enter an account that somebody already uses. */
async function requireConsent(db: Db, userId: string, issuer: string, isSignedIn: boolean): Promise<void> {
  const user = await db.user.findUniqueOrThrow({ where: { id: userId }, include: { accounts: true } });
  const providers = user.accounts.map(({ providerId }) => providerId);
  if (!user.active) throw refusal(401, "deactivated");
  if (providers.includes(issuer)) throw refusal(403, "sso_other_identity");
  if (isSignedIn) return;
  if (providers.includes(PASSWORD_PROVIDER)) throw refusal(403, "sso_not_connected");
  if (!(await hasPasswordLink(db, userId))) throw refusal(403, "sso_invitation_expired");
}

export interface Browser {
  /** The user who was signed in there from the start of the sign-on to its end. */
  userId?: string;
  /** Whether they asked to connect their account, so that no other account will do. */
  isConnecting?: boolean;
}

/**
 * The id of the user that an identity stands for. The first sign-in ties the two by a verified address, given an
 * invitation or the account's own session. From then on only the provider's id counts, since an address can pass on.
 */
export function findOrCreateUser(
  oidc: OidcSettings,
  identity: Identity,
  browser: Browser = {},
): Promise<string> {
  const { issuer: providerId, subject: accountId, email, isVerified = oidc.trustsEmail } = identity;
  const refuseOtherAccount = (userId: string | undefined): void => {
    if (browser.isConnecting && (!userId || userId !== browser.userId)) {
      throw refusal(403, "sso_other_account");
    }
  };
  return writing(
    withAutomations(operator),
    async (context) => {
      const { db } = context;
      // An invited administrator begins to count as one here.
      await lockAdministrators(db);
      const known = await db.account.findUnique({
        where: { providerId_accountId: { providerId, accountId } },
      });
      if (known) {
        refuseOtherAccount(known.userId);
        return known.userId;
      }

      // Some letters of other scripts turn into Latin ones in lower case, and would pass for another's address.
      if (!email || !isVerified || /[^ -~]/.test(email)) throw refusal(403, "sso_unverified");
      const existing = await findUserId(email, db);
      refuseOtherAccount(existing);
      if (existing) await requireConsent(db, existing, providerId, existing === browser.userId);
      const userId = existing ?? (await signUp(context, oidc, email, identity.name));
      await db.account.create({ data: { id: randomUUID(), userId, providerId, accountId } });
      await dropTokens(db, userId);
      return userId;
    },
    { model: "user" },
  );
}

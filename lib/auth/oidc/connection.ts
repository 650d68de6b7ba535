import { database } from "../../db/client";
import { transaction } from "../../db/transaction";
import { confirmPassword } from "../account";
import { PASSWORD_PROVIDER, signOutEverywhere } from "../passwords/credentials";
import type { Viewer } from "../viewer";
import type { OidcSettings } from "./settings";

/** A user's connection to the identity provider, as the account page shows and ends it. */

/** The setting may be the address of the issuer's discovery document. */
function bareIssuer(address: string): string | undefined {
  return URL.parse(address)?.href.replace(/\/(\.well-known\/.*)?$/, "");
}

/** An identity from a provider that the site no longer uses does not count. */
export async function isConnected({ issuer }: OidcSettings, userId: string): Promise<boolean> {
  const accounts = await database().account.findMany({ where: { userId }, select: { providerId: true } });
  return accounts.some(({ providerId }) => bareIssuer(providerId) === bareIssuer(issuer.href));
}

/** The password also shows that the user keeps a way in. Other sessions end, since the provider may have begun them. */
export async function disconnect(viewer: Viewer, headers: Headers, password: string): Promise<void> {
  const { userId, sessionId } = viewer;
  await confirmPassword(viewer, headers, password, "password");
  await transaction(async (db) => {
    await db.account.deleteMany({ where: { userId, providerId: { not: PASSWORD_PROVIDER } } });
    await signOutEverywhere(db, userId, sessionId);
  });
}

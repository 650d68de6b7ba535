import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import Provider, { type ClientAuthMethod } from "oidc-provider";

const CLIENT = { client_id: "field-house.test", client_secret: "a secret: with+odd%signs" };
const HOUR = 3600;

/** A real OpenID Connect provider on loopback. Whoever `person` is at the time signs in there, and agrees. */
export async function startIdentityProvider(
  siteUrl: string,
  method: ClientAuthMethod = "client_secret_basic",
) {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const identityProvider = {
    /** Their claims. Nobody stands for a person who declines. */
    person: undefined as ({ sub: string } & Record<string, unknown>) | undefined,
    variables: {
      FIELDHOUSE_OIDC_ISSUER: issuer,
      FIELDHOUSE_OIDC_CLIENT_ID: CLIENT.client_id,
      FIELDHOUSE_OIDC_CLIENT_SECRET: method === "none" ? "" : CLIENT.client_secret,
    },
    async close() {
      server.close().closeAllConnections();
    },
  };
  const provider = new Provider(issuer, {
    clients: [
      { ...CLIENT, token_endpoint_auth_method: method, redirect_uris: [`${siteUrl}/api/auth/oidc/callback`] },
    ],
    clientAuthMethods: [method],
    claims: { email: ["email", "email_verified"], profile: ["name"] },
    cookies: { keys: ["for tests"] },
    jwks: {
      keys: [generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })],
    },
    features: { devInteractions: { enabled: false } },
    ttl: { AccessToken: HOUR, Grant: HOUR, IdToken: HOUR, Interaction: HOUR, Session: HOUR },
    findAccount: (_, accountId) => ({ accountId, claims: () => identityProvider.person! }),
  });
  const handle = provider.callback();
  server.on("request", async (request, response) => {
    if (!request.url?.startsWith("/interaction/")) return handle(request, response);
    const accountId = identityProvider.person?.sub;
    if (!accountId) return provider.interactionFinished(request, response, { error: "access_denied" });
    const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
    grant.addOIDCScope("openid email profile");
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  });
  return identityProvider;
}

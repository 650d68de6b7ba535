import * as openid from "openid-client";
import { settings } from "../../settings";
import { isMultiTenant, vouchesForEmail } from "./known-providers";
import type { OidcSettings } from "./settings";

/**
 * The conversation with the identity provider: the code flow, with PKCE. better-auth's own client is not used, since
 * it waits for the provider before it answers any request, and adds users without their records.
 */

const CALLBACK_PATH = "/api/auth/oidc/callback";
const TIMEOUT_SECONDS = 10;

/** What the browser keeps while it is away, and what ties the provider's answer to it. */
export interface Checks {
  state: string;
  nonce: string;
  verifier: string;
}

export interface Identity {
  issuer: string;
  subject: string;
  email?: string;
  /** Undefined when the provider does not say. */
  isVerified?: boolean;
  name?: string;
}

/** HTTP Basic, which is the standard's default, unless the provider does not list it. */
function clientAuthentication({ clientId, clientSecret }: OidcSettings): openid.ClientAuth {
  if (!clientSecret) return openid.None();
  return (server, client, body, headers) => {
    if (server.token_endpoint_auth_methods_supported?.includes("client_secret_basic") === false) {
      return openid.ClientSecretPost(clientSecret)(server, client, body, headers);
    }
    // The library would also escape dots and dashes, which a provider that does not decode them cannot match.
    headers.set("authorization", `Basic ${btoa([clientId, clientSecret].map(encodeURIComponent).join(":"))}`);
  };
}

/** Asked at each sign-in, so that a provider that is down or has changed troubles nothing else. */
async function discover(oidc: OidcSettings): Promise<openid.Configuration> {
  const provider = await openid.discovery(oidc.issuer, oidc.clientId, undefined, clientAuthentication(oidc), {
    timeout: TIMEOUT_SECONDS,
    execute: oidc.issuer.protocol === "http:" ? [openid.allowInsecureRequests] : [],
  });
  if (isMultiTenant(new URL(provider.serverMetadata().issuer))) {
    throw new Error("FIELDHOUSE_OIDC_ISSUER stands for many tenants. Name your own.");
  }
  return provider;
}

export async function authorizationRequest(oidc: OidcSettings): Promise<{ url: URL; checks: Checks }> {
  const checks = {
    state: openid.randomState(),
    nonce: openid.randomNonce(),
    verifier: openid.randomPKCECodeVerifier(),
  };
  const url = openid.buildAuthorizationUrl(await discover(oidc), {
    redirect_uri: new URL(CALLBACK_PATH, settings().url).href,
    scope: "openid email profile",
    state: checks.state,
    nonce: checks.nonce,
    code_challenge: await openid.calculatePKCECodeChallenge(checks.verifier),
    code_challenge_method: "S256",
  });
  return { url, checks };
}

function textOf(claim: unknown): string | undefined {
  return typeof claim === "string" && claim.trim() ? claim : undefined;
}

/** `query` is that of the address at which the browser came back. */
export async function identify(oidc: OidcSettings, query: string, checks: Checks): Promise<Identity> {
  const provider = await discover(oidc);
  const tokens = await openid.authorizationCodeGrant(
    provider,
    new URL(CALLBACK_PATH + query, settings().url),
    {
      expectedState: checks.state,
      expectedNonce: checks.nonce,
      pkceCodeVerifier: checks.verifier,
    },
  );
  const token = tokens.claims();
  if (!token) throw new Error("The provider sent no ID token.");
  const isEnough =
    (token.email && token.email_verified !== undefined) || !provider.serverMetadata().userinfo_endpoint;
  const profile = isEnough ? token : await openid.fetchUserInfo(provider, tokens.access_token, token.sub);
  // An address and the word on it must come from the same place.
  const claims = profile.email ? profile : token;
  return {
    issuer: token.iss,
    subject: token.sub,
    email: textOf(claims.email),
    isVerified: vouchesForEmail(token.iss, claims),
    name: textOf(profile.name) ?? textOf(token.name),
  };
}

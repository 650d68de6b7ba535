import { ADMIN_ROLE } from "../../access/actor";
import { StartupError } from "../../settings";
import { isMultiTenant } from "./known-providers";

export interface OidcSettings {
  issuer: URL;
  clientId: string;
  /** Absent for a public client. */
  clientSecret: string | undefined;
  /** What the button calls the provider. */
  name: string;
  /** Whether an address counts as verified when the provider does not say. */
  trustsEmail: boolean;
  /** The domains whose people get an account at their first sign-in. `*` is any. */
  signUpDomains: string[];
  signUpRoles: string[];
}

const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

function variable(name: string): string | undefined {
  return process.env[`FIELDHOUSE_OIDC_${name}`] || undefined;
}

function list(name: string): string[] {
  return (
    variable(name)
      ?.toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean) ?? []
  );
}

function readIssuer(text: string): URL {
  const url = URL.parse(text);
  if (url && (url.protocol === "https:" || (url.protocol === "http:" && LOOPBACK.includes(url.hostname)))) {
    return url;
  }
  throw new StartupError("FIELDHOUSE_OIDC_ISSUER must be an https address, such as https://id.example.com.");
}

/** Undefined on a site with no single sign-on. */
export function oidcSettings(): OidcSettings | undefined {
  const [address, clientId] = [variable("ISSUER"), variable("CLIENT_ID")];
  if (!address && !clientId) return undefined;
  if (!address || !clientId) {
    throw new StartupError("Set both FIELDHOUSE_OIDC_ISSUER and FIELDHOUSE_OIDC_CLIENT_ID, or neither.");
  }
  const trust = variable("TRUST_EMAIL") ?? "false";
  if (trust !== "true" && trust !== "false") {
    throw new StartupError(`FIELDHOUSE_OIDC_TRUST_EMAIL must be true or false, not "${trust}".`);
  }
  const signUpRoles = list("SIGN_UP_ROLES");
  if (signUpRoles.includes(ADMIN_ROLE)) {
    throw new StartupError(
      "FIELDHOUSE_OIDC_SIGN_UP_ROLES cannot hold admin: name each administrator yourself.",
    );
  }
  const issuer = readIssuer(address);
  if (isMultiTenant(issuer)) {
    throw new StartupError(
      "FIELDHOUSE_OIDC_ISSUER would let in the users of any tenant, so name your own: https://login.microsoftonline.com/TENANT-ID/v2.0.",
    );
  }
  return {
    issuer,
    clientId,
    clientSecret: variable("CLIENT_SECRET"),
    name: variable("NAME") ?? issuer.hostname,
    trustsEmail: trust === "true",
    signUpDomains: list("SIGN_UP_DOMAINS"),
    signUpRoles,
  };
}

import { createHmac } from "node:crypto";
import { parseCookies } from "better-auth/cookies";
import { constantTimeEqual } from "better-auth/crypto";
import { settings } from "../../settings";
import { cookieOptions } from "../cookies";

/**
 * A cookie that says as whom a browser has signed in, so that strangers' failures do not lock it out. It signs nobody in.
 * OWASP calls this a device cookie.
 */

const MAX_USERS = 10;
const YEAR_SECONDS = 365 * 24 * 60 * 60;

const cookieName = (): string => `${cookieOptions().useSecureCookies ? "__Secure-" : ""}fieldhouse.known`;

function markOf(userId: string): string {
  return createHmac("sha256", settings().secret ?? "")
    .update(`known browser ${userId}`)
    .digest("base64url");
}

function marksIn(headers: Headers): string[] {
  const value = parseCookies(headers.get("cookie") ?? "").get(cookieName()) ?? "";
  return value.match(/[\w-]{43}/g)?.slice(0, MAX_USERS) ?? [];
}

export function isKnownBrowser(headers: Headers, userId: string): boolean {
  const own = markOf(userId);
  return marksIn(headers).some((mark) => constantTimeEqual(mark, own));
}

/** A `Set-Cookie` value. It keeps the others who share the browser. */
export function knownBrowserCookie(headers: Headers, userId: string): string {
  const marks = [...new Set([markOf(userId), ...marksIn(headers)])].slice(0, MAX_USERS);
  const secure = cookieOptions().useSecureCookies ? " Secure;" : "";
  return `${cookieName()}=${marks.join(".")}; Max-Age=${YEAR_SECONDS}; Path=/api; HttpOnly;${secure} SameSite=Lax`;
}

import { settings } from "../settings";

export function cookieOptions(): { cookiePrefix: string; useSecureCookies: boolean } {
  return { cookiePrefix: "fieldhouse", useSecureCookies: settings().url.protocol === "https:" };
}

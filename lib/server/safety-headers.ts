import { randomBytes } from "node:crypto";
import { settings } from "../settings";

export const POLICY_HEADER = "content-security-policy";

function contentPolicy(): string {
  const nonce = `'nonce-${randomBytes(16).toString("base64")}'`;
  // Hot reloading evaluates code and adds styles of its own.
  const isDevelopment = process.env.NODE_ENV === "development";
  return [
    "default-src 'self'",
    `script-src ${nonce} 'strict-dynamic'${isDevelopment ? " 'unsafe-eval'" : ""}`,
    `style-src 'self' ${isDevelopment ? "'unsafe-inline'" : nonce}`,
    // The server renders widths and colours as attributes, which cannot carry a nonce.
    "style-src-attr 'unsafe-inline'",
    "img-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}

/** The headers of every response. The policy has a new nonce each time. */
export function safetyHeaders(): Record<string, string> {
  return {
    [POLICY_HEADER]: contentPolicy(),
    "x-content-type-options": "nosniff",
    "x-frame-options": "DENY",
    "referrer-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    ...(settings().url.protocol === "https:" && { "strict-transport-security": "max-age=31536000" }),
  };
}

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

// No route can replace a header that is set here, so the policy of uploaded files is chosen here too.
const FILE_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";

const DOCUMENT = /^\/api\/v1\/models\/[^/?]+\/records\/[^/?]+\/documents\//;

// A printable document has its styles and pictures in it. Some browsers show a PDF as an object.
const DOCUMENT_POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; object-src 'self'; base-uri 'none'; " +
  "form-action 'none'; frame-ancestors 'none'";

function policyFor(url: string): string {
  if (url.startsWith("/api/v1/files/")) return FILE_POLICY;
  return DOCUMENT.test(url) ? DOCUMENT_POLICY : contentPolicy();
}

/** The headers of every response. A page's policy has a new nonce each time. */
export function safetyHeaders(url = ""): Record<string, string> {
  return {
    [POLICY_HEADER]: policyFor(url),
    "x-content-type-options": "nosniff",
    "x-frame-options": "DENY",
    "referrer-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    ...(settings().url.protocol === "https:" && { "strict-transport-security": "max-age=31536000" }),
  };
}

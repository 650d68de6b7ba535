import { createHash, randomBytes } from "node:crypto";

export function newToken(): string {
  return randomBytes(32).toString("base64url");
}

/** What is stored of a token. One is too random to be guessed, so it needs neither a salt nor a slow hash. */
export function digest(token: string): string {
  return createHash("sha256").update(token).digest("hex");
}

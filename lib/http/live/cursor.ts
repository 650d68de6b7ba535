import type { Position } from "../../events/model-changes";
import { decrypt, encrypt } from "../encryption";

/**
 * What a client last saw of one watched read. The client keeps it, so any instance can answer the next poll. It would
 * give away writes that the client may not see, so it is encrypted afresh each time, and is always of one length.
 */
export interface Cursor extends Position {
  /** A digest of the answer. */
  answer: string;
  /** Stands for the definitions and the roles that it was read with. */
  rightsVersion: string;
  /** When the read was last run, in milliseconds. */
  readAt: number;
}

const PADDED_LENGTH = 208;

export function encryptCursor(cursor: Cursor, userId: string, path: string): string {
  return encrypt(JSON.stringify(cursor).padEnd(PADDED_LENGTH), ["live", userId, path]).toString("base64url");
}

/** Undefined unless it was made for this user and this path. */
export function decryptCursor(encrypted: string, userId: string, path: string): Cursor | undefined {
  const text = decrypt(Buffer.from(encrypted, "base64url"), ["live", userId, path]);
  return text ? JSON.parse(text) : undefined;
}

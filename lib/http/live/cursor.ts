import { createCipheriv, createDecipheriv, createHmac, randomBytes } from "node:crypto";
import type { Position } from "../../events/model-changes";
import { settings } from "../../settings";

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

const CIPHER = "aes-256-gcm";
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const PADDED_LENGTH = 208;

function cipherKey(userId: string, path: string): Buffer {
  return createHmac("sha256", settings().secret ?? "")
    .update(JSON.stringify(["live", userId, path]))
    .digest();
}

export function encryptCursor(cursor: Cursor, userId: string, path: string): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, cipherKey(userId, path), nonce);
  const text = JSON.stringify(cursor).padEnd(PADDED_LENGTH);
  return Buffer.concat([nonce, cipher.update(text), cipher.final(), cipher.getAuthTag()]).toString(
    "base64url",
  );
}

/** Undefined unless it was made for this user and this path. */
export function decryptCursor(encrypted: string, userId: string, path: string): Cursor | undefined {
  const bytes = Buffer.from(encrypted, "base64url");
  if (bytes.length !== NONCE_BYTES + PADDED_LENGTH + TAG_BYTES) return undefined;
  const decipher = createDecipheriv(CIPHER, cipherKey(userId, path), bytes.subarray(0, NONCE_BYTES));
  decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
  const text = decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES));
  try {
    decipher.final();
  } catch {
    return undefined;
  }
  return JSON.parse(text.toString());
}

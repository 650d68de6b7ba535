import { randomBytes } from "node:crypto";
import { digest } from "../tokens";

const CODES = 10;

function newBackupCode(): string {
  return randomBytes(8)
    .toString("hex")
    .replace(/.{4}(?!$)/g, "$&-");
}

/** The form in which a code is stored and compared, however it was typed. */
export function backupCodeDigest(code: string): string {
  return digest(code.toLowerCase().replace(/[\s-]/g, ""));
}

/** better-auth stores the list again after each use, when its codes are hashed already. */
function hashNewCodes(list: string): string {
  const codes: string[] = JSON.parse(list);
  return JSON.stringify(codes.map((code) => (code.includes("-") ? backupCodeDigest(code) : code)));
}

/** Hashed rather than encrypted, so that they still work on a site that was restored under another secret. */
export const backupCodeOptions = {
  customBackupCodesGenerate: (): string[] => Array.from({ length: CODES }, newBackupCode),
  storeBackupCodes: {
    encrypt: async (list: string): Promise<string> => hashNewCodes(list),
    decrypt: async (list: string): Promise<string> => list,
  },
};

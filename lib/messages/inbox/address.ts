import { COMMENTS_HASH, recordAddress } from "../../record-address";
import type { Message } from ".";

/** The page that a message leads to, in the inbox and in mail. */
export function addressOf({ kind, record, deleted, about }: Message): string | undefined {
  if (about) return about === "automation" ? "/settings/runs" : "/settings/deliveries";
  if (!record || deleted) return undefined;
  return recordAddress(record) + (kind === "mention" || kind === "comment" ? COMMENTS_HASH : "");
}

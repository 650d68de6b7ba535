import { createHash } from "node:crypto";
import { cachedByArguments } from "../intl";
import type { ProductLanguage } from "../locale";
import { messagesIn } from ".";

export interface Bundle {
  json: string;
  /** Changes with the words, so a browser can keep them for good. */
  version: string;
}

/** A language's messages as the browser gets them: once, and not inside every page. */
export const bundleOf = cachedByArguments((language: ProductLanguage): Bundle => {
  const json = JSON.stringify(messagesIn(language));
  return {
    json,
    version: createHash("sha256").update(json).digest("hex").slice(0, 12),
  };
});

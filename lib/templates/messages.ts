import type { MessageText } from "../events/inbox";
import { fieldTypes } from "../fields";
import type { Locale } from "../i18n/locale";
import { templateFor } from ".";

/** A notification as it is stored, in its reader's language and time zone. */
export function wordMessage(texts: Record<string, MessageText>, locale: Locale): string {
  return templateFor(texts, locale)
    .map((part) => (typeof part === "string" ? part : fieldTypes.datetime.format(part.moment, {}, locale)))
    .join("")
    .trim();
}

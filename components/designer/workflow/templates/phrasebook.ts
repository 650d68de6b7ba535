import { createTranslator } from "next-intl";
import { type Messages, translations } from "@/lib/i18n/messages";
import { type Phrasebook, phrases } from "./phrases";

/** A browser has only its reader's messages, so the server gives it the templates' labels in every language. */
export function phrasebook(): Phrasebook {
  const entries = Object.entries(translations).map(([locale, messages]) => {
    const t = createTranslator({ locale, messages: messages as Messages, namespace: "workflow.phrases" });
    return [locale, Object.fromEntries(phrases.map((phrase) => [phrase, t.raw(phrase)]))];
  });
  return Object.fromEntries(entries);
}

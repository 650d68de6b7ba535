import { rightsOf } from "../../access/rights";
import type { Alert, MessageBody } from "../../events/inbox";
import { type Locale, wordingTag } from "../../i18n/locale";
import { word } from "../../i18n/messages";
import { labelOf, named } from "../../i18n/text";
import type { Context } from "../../query/context";
import { wordMessage } from "../../templates/messages";

const NAMED_FIELDS = 5;

export type Worded = MessageBody & {
  /** Null for the system, and empty for a user whom the reader may not know. */
  who: string | null;
  comment: string | null;
};

function wordAlert(alert: Alert, locale: Locale): string {
  if (alert.about === "mail") return word(locale, "told", "mailFails");
  if (alert.about === "automation") {
    return word(locale, "told", "automationFails", { name: named(alert.name) });
  }
  return word(locale, "told", alert.about === "hook" ? "hookFails" : "webhookFails", { key: alert.key });
}

/** A change names its fields and never their values, which the record's history shows to those who may see them. */
function wordChange(context: Context, ids: number[], who: string, locale: Locale): string {
  const labels = [...new Set(ids)].flatMap((id) => {
    const found = context.catalog.findField(id);
    const isShown = found && rightsOf(context).showing(found.model, found.field) !== false;
    return isShown ? labelOf(found.field, locale) : [];
  });
  if (labels.length === 0) return word(locale, "told", "change", { who });
  if (labels.length > NAMED_FIELDS) {
    return word(locale, "told", "changeOfMany", { who, count: labels.length });
  }
  const fields = new Intl.ListFormat(wordingTag(locale)).format(labels);
  return word(locale, "told", "changeOf", { who, fields });
}

export function textOf(context: Context, message: Worded, locale: Locale): string {
  const who = message.who || word(locale, "told", message.who === null ? "system" : "somebody");
  switch (message.kind) {
    case "notification":
      return wordMessage(message.content, locale);
    case "alert":
      return wordAlert(message.content, locale);
    case "change":
      return wordChange(context, message.content, who, locale);
    default:
      return word(locale, "told", message.kind, { who, text: message.comment ?? "" });
  }
}

import { createTranslator } from "next-intl";
import type { Db } from "../../db/client";
import { queueMail } from "../../events/mail";
import { type Locale, wordingTag } from "../../i18n/locale";
import { messagesIn } from "../../i18n/messages";
import { sealed } from "../../messages/mail/sealed";
import { settings } from "../../settings";

export interface LinkMail {
  purpose: "invitation" | "forgotten";
  user: { email: string; name: string };
  /** The id of its row in `verification`. */
  id: string;
  link: string;
  hours: number;
}

export async function mailLink(
  db: Db,
  { purpose, user, id, link, hours }: LinkMail,
  locale: Locale,
): Promise<void> {
  const { language } = locale;
  const t = createTranslator({
    locale: wordingTag(locale),
    messages: messagesIn(language),
    namespace: "mails",
  });
  const params = { name: user.name, site: settings().url.host, hours, days: hours / 24 };
  // The link is no argument, since right-to-left messages wrap those in marks that a mail program would take as part of it.
  const text = [t("greeting", params), t(`${purpose}.before`, params), link, t(`${purpose}.after`, params)];
  const mail = { to: user.email, name: user.name, subject: t(`${purpose}.subject`, params), language };
  await queueMail(db, [await sealed({ ...mail, text: text.join("\n\n") }, id)]);
}

import { getRequestConfig } from "next-intl/server";
import { wordingTag } from "@/lib/i18n/locale";
import { messagesIn } from "@/lib/i18n/messages";
import { currentLocale } from "./request";

export default getRequestConfig(async () => {
  const locale = await currentLocale();
  return { locale: wordingTag(locale), timeZone: locale.timeZone, messages: messagesIn(locale.language) };
});

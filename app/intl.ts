import { getRequestConfig } from "next-intl/server";
import { messagesIn } from "@/lib/i18n/messages";
import { currentLocale } from "./request";

export default getRequestConfig(async () => {
  const { language, timeZone } = await currentLocale();
  return { locale: language, timeZone, messages: messagesIn(language) };
});

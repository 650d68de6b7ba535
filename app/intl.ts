import { getRequestConfig } from "next-intl/server";
import { messages } from "@/lib/i18n/messages";
import { currentLocale } from "./request";

export default getRequestConfig(async () => {
  const { language, timeZone } = await currentLocale();
  return { locale: language, timeZone, messages: messages[language] };
});

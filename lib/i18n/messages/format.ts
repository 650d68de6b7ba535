import { IntlMessageFormat } from "intl-messageformat";
import { cachedByArguments } from "../intl";

/**
 * next.config.js puts this in place of next-intl's formatter, whose cache lasts for one request. The server would
 * parse each message, and make its Intl objects, again for every page. No message has a date, so none needs a time zone.
 */

const parsed = cachedByArguments((message: string, locale: string) => new IntlMessageFormat(message, locale));

export default function formatMessage(
  _key: string,
  message: string,
  values: Parameters<IntlMessageFormat["format"]>[0],
  { locale }: { locale: string },
): unknown {
  return /[{<]|''/.test(message) ? parsed(message, locale).format(values) : message;
}

formatMessage.raw = true;

import type { ReactNode } from "react";
import { useViewerLocale } from "../locale";
import { useMomentText } from "../moment";

const SECONDS_IN = [
  ["year", 31_536_000],
  ["month", 2_592_000],
  ["day", 86_400],
  ["hour", 3_600],
  ["minute", 60],
] as const;

/** `now` is the server's, so that a wrong clock in the browser changes nothing. */
export function Ago({ at, now }: { at: string; now: string }): ReactNode {
  const { language } = useViewerLocale();
  const seconds = (Date.parse(now) - Date.parse(at)) / 1000;
  const [unit, length] = SECONDS_IN.find(([, size]) => seconds >= size) ?? ["second", Infinity];
  // "Yesterday" would depend on the calendar, and this only counts hours.
  const words = new Intl.RelativeTimeFormat(`${language}-u-nu-latn`, {
    style: "short",
    numeric: unit === "second" ? "auto" : "always",
  });
  return (
    <time dateTime={at} title={useMomentText()(at)} suppressHydrationWarning>
      {words.format(-Math.floor(seconds / length), unit)}
    </time>
  );
}

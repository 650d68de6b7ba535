import { parseCookies } from "better-auth/cookies";
import type { Actor } from "../access/actor";
import { serverTimeZone } from "../db/time-zones";
import { acceptedLanguages, type Locale, localeFor, preferring, TIME_ZONE_COOKIE } from "../i18n/locale";
import { settings } from "../settings";
import { siteTimeZone } from "../store/time-zone";

/** The signed-in user behind a request. */
export interface Viewer extends Actor {
  userId: string;
  name: string;
  email: string;
  /** What they chose. Null follows the browser. */
  language: string | null;
  timeZone: string | null;
  /** Absent when they come by an API key. */
  sessionId?: string;
}

/** The user's choice, or their browser's zone, or the site's: the first that the PostgreSQL server knows. */
function zoneOf(headers: Headers, viewer?: Viewer): string {
  const zones = [viewer?.timeZone, parseCookies(headers.get("cookie") ?? "").get(TIME_ZONE_COOKIE)];
  return zones.map((zone) => zone && serverTimeZone(zone)).find(Boolean) ?? siteTimeZone();
}

/** For pages, where a user's choice outranks their browser. */
export function pageLocale(headers: Headers, viewer?: Viewer): Locale {
  const accepted = acceptedLanguages(headers.get("accept-language"));
  return localeFor(
    viewer?.language ? preferring(viewer.language, accepted) : accepted,
    settings().language,
    zoneOf(headers, viewer),
  );
}

/** For the API, where the header is the caller's own word. */
export function apiLocale(headers: Headers, viewer?: Viewer): Locale {
  const wanted = [
    ...acceptedLanguages(headers.get("accept-language")),
    ...(viewer?.language ? [viewer.language] : []),
  ];
  return localeFor(wanted, settings().language, zoneOf(headers, viewer));
}

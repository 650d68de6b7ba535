import type { Actor } from "../access/actor";
import { serverTimeZone } from "../db/time-zones";
import { acceptedLanguages, type Locale, localeFor, preferring } from "../i18n/locale";
import { settings } from "../settings";
import { siteTimeZone } from "../store/time-zone";
import { findKeyOwner } from "./api-keys";
import { findSessionOwner } from "./session";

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

/** Reads the account afresh, so that a change of it holds from the next request. A key outranks a cookie. */
export async function findViewer(headers: Headers): Promise<Viewer | undefined> {
  const key = /^Bearer +(.*)$/i.exec(headers.get("authorization") ?? "")?.[1];
  return key === undefined ? findSessionOwner(headers.get("cookie") ?? "") : findKeyOwner(key);
}

/** The first of these that the PostgreSQL server knows, in its spelling, or else the site's. */
function usableZone(...zones: (string | null | undefined)[]): string {
  return zones.map((zone) => zone && serverTimeZone(zone)).find(Boolean) ?? siteTimeZone();
}

/** For pages, where a user's choice outranks their browser. */
export function pageLocale(
  headers: Headers,
  viewer: Viewer | undefined,
  browserZone: string | undefined,
): Locale {
  const accepted = acceptedLanguages(headers.get("accept-language"));
  return localeFor(
    viewer?.language ? preferring(viewer.language, accepted) : accepted,
    settings().language,
    usableZone(viewer?.timeZone, browserZone),
  );
}

/** For the API, where the header is the caller's own word. */
export function apiLocale(headers: Headers, viewer?: Viewer): Locale {
  const wanted = [
    ...acceptedLanguages(headers.get("accept-language")),
    ...(viewer?.language ? [viewer.language] : []),
  ];
  return localeFor(wanted, settings().language, usableZone(viewer?.timeZone));
}

import type { IncomingMessage } from "node:http";
import { findSessionOwner } from "../auth/session";
import { type Allowance, type RequestCache, withAllowance } from "../db/allowance";
import { database } from "../db/client";
import { problemResponse, RETRY_SECONDS, wrongMethod } from "../http/responses";
import { acceptedLanguages, type Locale, localeFor } from "../i18n/locale";
import { word } from "../i18n/messages";
import { refusal } from "../problems";
import { currentRequestId } from "../request-id";
import { settings } from "../settings";
import { currentVersion } from "../store/definitions";
import { siteTimeZone } from "../store/time-zone";
import { allowedMethods } from "./http/routes";
import { sizeIfUnsatisfiable, STATIC_PATH } from "./http/static-files";

/** Checks made before Next gets a request: that its URL can be decoded and has its method, and that the database is reachable. */

// Files need no database, and the API's routes report an outage themselves.
const NEEDS_NO_PROBE = /^\/(_next|api\/v1)\//;

function isWellFormed(url: string): boolean {
  try {
    decodeURIComponent(url.split("?")[0] ?? "");
    return url.startsWith("/");
  } catch {
    return false;
  }
}

function localeOf({ headers }: IncomingMessage): Locale {
  const accepted = acceptedLanguages(headers["accept-language"] ?? null);
  return localeFor(accepted, settings().language, siteTimeZone());
}

/** Reloads itself until the database is back. */
function waitingPage(locale: Locale): Response {
  const html = `<!doctype html>
<html lang="${locale.language}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${word(locale, "statuses", "503")}</title>
<main style="margin: 30vh 1rem; font-family: system-ui, sans-serif; text-align: center">
<h1>${word(locale, "statuses", "503")}</h1>
<p>${word(locale, "problems", "database_away")}</p>
<p><small>${word(locale, "problems", "request_id", { id: currentRequestId() ?? "" })}</small></p>
</main>`;
  return new Response(html, {
    status: 503,
    headers: {
      "content-type": "text/html; charset=utf-8",
      "cache-control": "no-store",
      "retry-after": RETRY_SECONDS,
      refresh: RETRY_SECONDS,
    },
  });
}

async function loadRequestCache({ headers }: IncomingMessage): Promise<RequestCache> {
  const cache: RequestCache = {};
  await withAllowance(() => findSessionOwner(headers.cookie ?? ""), { cache });
  cache.definitions ??= await currentVersion(database());
  return cache;
}

async function refuseMethodOrRange(request: IncomingMessage): Promise<Response | undefined> {
  const { url = "", method = "", headers } = request;
  const [pathname = ""] = url.split("?");
  const methods = allowedMethods(pathname);
  if (methods && !methods.includes(method)) return wrongMethod(method, methods, localeOf(request));
  const size = pathname.startsWith(STATIC_PATH) ? await sizeIfUnsatisfiable(pathname, headers) : undefined;
  if (size === undefined) return undefined;
  return new Response(null, { status: 416, headers: { "content-range": `bytes */${size}` } });
}

/** Returns an error response if the request cannot be served, and otherwise the allowance to serve it with. */
export async function precheck(request: IncomingMessage): Promise<Response | Allowance> {
  const { url = "", method } = request;
  if (!isWellFormed(url)) return problemResponse(refusal(400, "bad_address"), localeOf(request));
  const refused = await refuseMethodOrRange(request);
  if (refused) return refused;
  if (NEEDS_NO_PROBE.test(url)) return {};
  const isApi = url.startsWith("/api/");
  const isPage = method === "GET" && !isApi;
  // A page cannot choose its status once it has begun to render, so the database is asked beforehand.
  const cache = await loadRequestCache(request).catch(() => undefined);
  if (cache) return isPage ? { cache } : {};
  const locale = localeOf(request);
  return isApi ? problemResponse(refusal(503, "database_away"), locale) : waitingPage(locale);
}

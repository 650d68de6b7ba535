import { refusal } from "../problems";
import { settings } from "../settings";

function isOwnOrigin(origin: string, headers: Headers): boolean {
  return (
    origin === settings().url.origin || (URL.canParse(origin) && new URL(origin).host === headers.get("host"))
  );
}

/** Browsers say where a write comes from, and pages cannot forge it. Scripts say nothing, and ride on no one's cookie. */
export function refuseCrossSiteWrite({ method, headers }: Request): void {
  if (method === "GET" || method === "HEAD") return;
  const source = headers.get("origin") ?? URL.parse(headers.get("referer") ?? "")?.origin;
  const site = headers.get("sec-fetch-site") ?? "none";
  const isForeign =
    site === "cross-site" ||
    site === "same-site" ||
    (source && site !== "same-origin" && !isOwnOrigin(source, headers));
  if (isForeign) throw refusal(403, "cross_site");
}

import type { Handler } from "./route";

/** A script may say that it accepts anything, but only a browser that follows a link asks for a page first. */
function wantsPage({ headers }: Request): boolean {
  return !headers.has("authorization") && /^text\/html\b/.test(headers.get("accept") ?? "");
}

/**
 * For a download that people open by its link. Where a script gets problem details, a browser is sent to a page that
 * says what went wrong, or that starts the download again after signing in.
 */
export function openedByLink<Params>(handle: Handler<Params>): Handler<Params> {
  return async (request, context) => {
    const response = await handle(request, context);
    if (response.status < 400 || !wantsPage(request)) return response;
    const { pathname, search } = new URL(request.url);
    const page = `/download?${new URLSearchParams({ link: pathname + search })}`;
    const location =
      response.status === 401
        ? `/login?${new URLSearchParams({ next: page })}`
        : `${page}&status=${response.status}`;
    return new Response(null, { status: 303, headers: { location, "cache-control": "no-store" } });
  };
}

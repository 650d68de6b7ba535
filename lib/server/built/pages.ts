import type { IncomingMessage, ServerResponse } from "node:http";
import path from "node:path";
import { parse } from "node:querystring";
import { settings } from "../../settings";
import { PROJECT_ROOT } from "../build";
import type { Params } from "./routes";
import { Turns } from "./turns";

/** A page is drawn through the entry point that Next documents for hosts with a router of their own. */

export interface PageScript {
  handler(
    request: IncomingMessage,
    response: ServerResponse,
    context: { requestMeta: object },
  ): Promise<void>;
}

// By these a host's router speaks to Next, so a client must not.
const ROUTERS_HEADER = /^(x-middleware-|x-matched-path|x-now-|x-next|next-resume)/;
const ROUTERS_PARAMETER = /^nxt[PI]/;

// One thread draws them all. More at once finish no sooner, and their half-drawn parts outlive the quick collections of garbage.
const turns = new Turns(3, 100);

/**
 * No page shows a part before it has the rest, yet Next would send and compress each piece by itself, and wait for the
 * socket in between.
 */
function sendInOnePiece(response: ServerResponse): void {
  const pieces: Buffer[] = [];
  const end = response.end.bind(response);
  Object.assign(response, {
    flushHeaders: () => undefined,
    write: (piece: Buffer) => pieces.push(piece) > 0,
    end: (last?: string | null) => end(Buffer.concat([...pieces, Buffer.from(last ?? "")])),
  });
}

export function drawPage(
  { handler }: PageScript,
  params: Params,
  { pathname, search }: URL,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { headers } = request;
  // A record's id may end so, which Next would take for a request for the page's data.
  request.url = pathname.replace(/\.rsc$/, "%2Ersc") + search;
  for (const name of Object.keys(headers)) if (ROUTERS_HEADER.test(name)) delete headers[name];
  const parameters = Object.entries(parse(search.slice(1))).filter(([name]) => !ROUTERS_PARAMETER.test(name));
  const requestMeta = {
    relativeProjectDir: path.relative(process.cwd(), PROJECT_ROOT),
    // When a server action redirects, Next fetches the page from this origin.
    initURL: settings().ownOrigin + request.url,
    params,
    query: Object.fromEntries(parameters),
  };
  sendInOnePiece(response);
  return turns.run(async () => {
    if (!response.destroyed) await handler(request, response, { requestMeta });
  });
}

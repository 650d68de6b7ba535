import { createHmac } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import path from "node:path";
import compression from "compression";
import serveStatic from "serve-static";
import { logPrintedErrors } from "../../log";
import { settings } from "../../settings";
import { PROJECT_ROOT } from "../build";
import type { Serve } from "../listener";
import { callHandler } from "./handlers";
import { drawPage } from "./pages";
import { readRoutes } from "./routes";

/**
 * Serves what `next build` made. Next's own server is left out: its rewrites, middleware and caches are of no use here,
 * and took longer than an API request's own work.
 */

type Middleware = (request: IncomingMessage, response: ServerResponse, next: () => void) => void;

const BUILD = path.join(PROJECT_ROOT, ".next");
const ASSETS = "/_next/static/";

const load = createRequire(import.meta.url);
const compress = compression() as Middleware;
// Their names are hashes of their contents.
const assets = serveStatic(path.join(BUILD, "static"), { immutable: true, maxAge: "1y", redirect: false });

/** With one slash between its parts, and none at its end. */
function tidied(address: string): string {
  return address.replace(/^[^?]*/, (pathname) => pathname.replace(/[\\/]+/g, "/").replace(/(?<=.)\/$/, ""));
}

function notFound(response: ServerResponse): void {
  response.writeHead(404, { "cache-control": "no-store" }).end();
}

export async function serveBuilt(): Promise<Serve> {
  process.env.NEXT_SERVER_ACTIONS_ENCRYPTION_KEY = createHmac("sha256", settings().secret ?? "")
    .update("server actions")
    .digest("base64");
  load("next/dist/build/adapter/setup-node-env.external");
  logPrintedErrors();
  const findRoute = await readRoutes(BUILD);
  return async (request, response) => {
    const address = request.url ?? "/";
    if (tidied(address) !== address) return void response.writeHead(308, { location: tidied(address) }).end();
    compress(request, response, () => undefined);
    if (address.startsWith(ASSETS)) {
      request.url = address.slice(ASSETS.length - 1);
      return assets(request, response, () => notFound(response));
    }
    const url = new URL(address, settings().ownOrigin);
    const route = findRoute(url.pathname);
    if (!route) return notFound(response);
    if (route.isPage) return drawPage(await load(route.script), route.params, url, request, response);
    return callHandler(await load(route.script), route.params, request, response);
  };
}

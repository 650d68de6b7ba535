import { readFileSync } from "node:fs";
import path from "node:path";
import { readRouteMethods, ROUTE_METHODS_FILE, type RouteMethods } from "../../http/route-methods.js";
import { HAS_SOURCES, PROJECT_ROOT } from "../build";

/** Next's own 405 has no `Allow` and no body, so the listener must know each address's methods. */

const FILE_METHODS = ["GET", "HEAD"];

// A server action is a POST to its page.
const PAGE_METHODS = ["GET", "HEAD", "POST"];

let routes: { paths: RegExp; methods: string[] }[] | undefined;

function loadRoutes(): NonNullable<typeof routes> {
  const found: RouteMethods[] = HAS_SOURCES
    ? readRouteMethods(path.join(PROJECT_ROOT, "app"))
    : JSON.parse(readFileSync(path.join(PROJECT_ROOT, ROUTE_METHODS_FILE), "utf8"));
  return found.map(({ pattern, methods }) => ({ paths: new RegExp(pattern), methods }));
}

/** Undefined where it is left to Next, which redirects an address with a stray slash. */
export function allowedMethods(pathname: string): string[] | undefined {
  if (pathname.startsWith("/_next/static/") || pathname === "/icon.svg") return FILE_METHODS;
  if (/^\/_|.\/$|\/\//.test(pathname)) return undefined;
  if (!routes || process.env.NODE_ENV === "development") routes = loadRoutes();
  const route = routes.find(({ paths }) => paths.test(pathname));
  return route?.methods ?? (pathname.startsWith("/api/") ? undefined : PAGE_METHODS);
}

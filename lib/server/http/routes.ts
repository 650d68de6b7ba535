import { readFileSync } from "node:fs";
import path from "node:path";
import { readRouteMethods, ROUTE_METHODS_FILE, type RouteMethods } from "../../http/route-methods.js";
import { HAS_SOURCES, PROJECT_ROOT } from "../build";

/** The listener must know the app's routes: Next's own 405 has no `Allow` and no body, and metrics name the route. */

export const METRICS_PATH = "/metrics";

const FILE_METHODS = ["GET", "HEAD"];

// A server action is a POST to its page.
const PAGE_METHODS = ["GET", "HEAD", "POST"];

type Route = Omit<RouteMethods, "pattern"> & { paths: RegExp };

let routes: Route[] | undefined;

function loadRoutes(): Route[] {
  const found: RouteMethods[] = HAS_SOURCES
    ? readRouteMethods(path.join(PROJECT_ROOT, "app"))
    : JSON.parse(readFileSync(path.join(PROJECT_ROOT, ROUTE_METHODS_FILE), "utf8"));
  return found.map(({ pattern, ...route }) => ({ ...route, paths: new RegExp(pattern) }));
}

function findRoute(pathname: string): Route | undefined {
  if (!routes || process.env.NODE_ENV === "development") routes = loadRoutes();
  return routes.find(({ paths }) => paths.test(pathname));
}

/** Such as `/m/[model]/[id]`. It is one of a fixed list, whatever the address. */
export function routeName(pathname: string): string {
  if (pathname === METRICS_PATH || pathname === "/icon.svg") return pathname;
  if (pathname.startsWith("/_next/")) return "/_next/[...file]";
  return findRoute(pathname)?.name ?? "other";
}

/** Undefined where it is left to Next, which redirects an address with a stray slash. */
export function allowedMethods(pathname: string): string[] | undefined {
  if (pathname.startsWith("/_next/static/") || pathname === "/icon.svg") return FILE_METHODS;
  if (/^\/_|.\/$|\/\//.test(pathname)) return undefined;
  return findRoute(pathname)?.methods ?? (pathname.startsWith("/api/") ? undefined : PAGE_METHODS);
}

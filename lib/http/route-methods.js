// Plain JavaScript, because the script that makes the package imports it.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

/**
 * `pattern` is a regular expression for its paths. A page has no `methods`.
 * @typedef {{ name: string, pattern: string, methods?: string[] }} RouteMethods
 */

/** A package has no sources, and keeps the result of `readRouteMethods` in this file. */
export const ROUTE_METHODS_FILE = "route-methods.json";

const EXPORTED_METHOD = /(?<=export const |export (?:async )?function | as )(DELETE|GET|PATCH|POST|PUT)\b/g;

/** @type {(source: string) => string[]} */
function allowedMethods(source) {
  const exported = [...source.matchAll(EXPORTED_METHOD)].map(([method]) => method);
  return [...exported, ...(exported.includes("GET") ? ["HEAD"] : []), "OPTIONS"].sort();
}

/** Static segments outrank parameters, which outrank catch-alls. @type {(segment: string) => [number, string]} */
function rankAndPattern(segment) {
  if (segment.startsWith("[[...")) return [2, "(/.+)?"];
  if (segment.startsWith("[...")) return [2, "/.+"];
  return segment.startsWith("[") ? [1, "/[^/]+"] : [0, `/${segment.replaceAll(".", "\\.")}`];
}

/** Each `route.ts` and page, in the order in which Next tries them. @type {(appFolder: string) => RouteMethods[]} */
export function readRouteMethods(appFolder) {
  return readdirSync(appFolder, { recursive: true, encoding: "utf8" })
    .filter((file) => ["route.ts", "page.tsx"].includes(path.basename(file)))
    .map((file) => {
      const names = path
        .dirname(file)
        .split(path.sep)
        .filter((name) => !name.startsWith("("));
      const segments = names.map(rankAndPattern);
      const isPage = file.endsWith(".tsx");
      return {
        name: `/${names.join("/")}`,
        rank: segments.map(([rank]) => rank).join(""),
        pattern: `^${segments.map(([, pattern]) => pattern).join("") || "/"}$`,
        methods: isPage ? undefined : allowedMethods(readFileSync(path.join(appFolder, file), "utf8")),
      };
    })
    .sort((a, b) => a.rank.localeCompare(b.rank))
    .map(({ name, pattern, methods }) => ({ name, pattern, methods }));
}

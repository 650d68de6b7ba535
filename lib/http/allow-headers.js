// Plain JavaScript, because next.config.js imports it.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

const EXPORTED_METHOD = /(?<=export const |export (?:async )?function | as )(DELETE|GET|PATCH|POST|PUT)\b/g;

/** @type {(source: string) => string} */
function allowedMethods(source) {
  const exported = [...source.matchAll(EXPORTED_METHOD)].map(([method]) => method);
  return [...exported, ...(exported.includes("GET") ? ["HEAD"] : []), "OPTIONS"].sort().join(", ");
}

/** `api/[model]/[...rest]` gives `/api/:model/:rest+`. @type {(folder: string) => string} */
function pathPattern(folder) {
  const segments = folder.split(path.sep);
  return `/${segments.join("/")}`.replace(/\[\.\.\.(\w+)\]/g, ":$1+").replace(/\[(\w+)\]/g, ":$1");
}

/** Static segments outrank parameters, which outrank catch-alls. @type {(pattern: string) => string} */
function specificity(pattern) {
  return pattern.replace(/\/[^/]+/g, (segment) =>
    segment.endsWith("+") ? "0" : segment[1] === ":" ? "1" : "2",
  );
}

/**
 * An `Allow` header for each `route.ts`, in the form of Next's `headers` option. HTTP requires one on a 405, and Next
 * sends none. The most specific route comes last, because the last match wins.
 * @param {string} appFolder
 * @returns {{ source: string, headers: { key: string, value: string }[] }[]}
 */
export function allowHeaders(appFolder) {
  return readdirSync(appFolder, { recursive: true, encoding: "utf8" })
    .filter((file) => path.basename(file) === "route.ts")
    .sort()
    .map((file) => ({
      source: pathPattern(path.dirname(file)),
      headers: [{ key: "allow", value: allowedMethods(readFileSync(path.join(appFolder, file), "utf8")) }],
    }))
    .sort((a, b) => specificity(a.source).localeCompare(specificity(b.source)));
}

import { stat } from "node:fs/promises";
import type { IncomingHttpHeaders } from "node:http";
import path from "node:path";
import { PROJECT_ROOT } from "../build";

/** Next fails with a 500 where a file of its build should get a 412 or a 416. */

export const STATIC_PATH = "/_next/static/";

async function sizeOf(pathname: string): Promise<number | undefined> {
  const folder = path.join(PROJECT_ROOT, ".next", "static", path.sep);
  const file = path.join(folder, decodeURIComponent(pathname.slice(STATIC_PATH.length)));
  const found = file.startsWith(folder) ? await stat(file).catch(() => undefined) : undefined;
  return found?.isFile() ? found.size : undefined;
}

/**
 * The file's size, if the range that is asked for lies outside it. Otherwise it drops the headers that Next could fail on.
 * HTTP lets a server ignore a range, and preconditions are moot because a file never changes under its name.
 */
export async function sizeIfUnsatisfiable(
  pathname: string,
  headers: IncomingHttpHeaders,
): Promise<number | undefined> {
  delete headers["if-match"];
  delete headers["if-unmodified-since"];
  const [isSingle, first, last] = /^bytes=(\d*)-(\d*)$/.exec(headers.range ?? "") ?? [];
  const size = isSingle && (first || last) ? await sizeOf(pathname) : undefined;
  if (size !== undefined) {
    const start = first ? Number(first) : size - Number(last);
    if (start >= size) return size;
    if (start >= 0 && !(first && last && Number(last) < start)) return undefined;
  }
  delete headers.range;
  return undefined;
}

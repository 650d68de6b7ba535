import type { IncomingMessage } from "node:http";
import { routeName } from "../http/routes";

/** The routes whose work can grow with the number of records. */
export const LONG_ROUTES = [
  "/api/mcp",
  "/api/v1/examples/[example]",
  "/api/v1/import",
  "/api/v1/models/[model]/bulk",
  "/api/v1/models/[model]/bulk/[undo]/undo",
  "/api/v1/models/[model]/export",
  "/api/v1/models/[model]/import",
  "/api/v1/models/[model]/pivot/export",
  "/api/v1/models/[model]/paste",
  "/api/v1/models/[model]/paste/undo",
  "/api/v1/models/[model]/records/[id]/documents/[key]",
  "/api/v1/models/[model]/records/[id]/merge",
  "/api/v1/models/[model]/records/[id]/restore",
  "/api/v1/schema/adopt",
  "/api/v1/schema/apply",
  "/api/v1/schema/changes/[change]/undo",
];

// Parsing and checking this much JSON takes tens of milliseconds, in which nothing else is served.
const LARGE_BODY_BYTES = 1024 * 1024;

export function isLongRequest({ url = "", headers }: Pick<IncomingMessage, "url" | "headers">): boolean {
  const [pathname = ""] = url.split("?");
  if (!pathname.startsWith("/api/")) return false;
  return Number(headers["content-length"]) > LARGE_BODY_BYTES || LONG_ROUTES.includes(routeName(pathname));
}

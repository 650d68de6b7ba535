import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { REQUEST_ID_HEADER, REQUEST_ID_TIMING } from "../../request-headers";
import { settings } from "../../settings";
import { isTrustedProxy } from "../client-address";

// It goes into headers, pages and the log as it is.
const WELL_FORMED = /^[\w.-]{8,128}$/;

/** Gives a request its id, which is the proxy's if a trusted proxy sent one. */
export function assignRequestId(
  { headers, socket, url = "" }: IncomingMessage,
  response: ServerResponse,
): string {
  const given = String(headers[REQUEST_ID_HEADER] ?? "");
  const isUsable =
    WELL_FORMED.test(given) && isTrustedProxy(socket.remoteAddress ?? "", settings().trustedProxies);
  const id = isUsable ? given : randomUUID();
  response.setHeader(REQUEST_ID_HEADER, id);
  // The one header of the router's own requests that a page's script can read.
  if (!/^\/(api|_next)\//.test(url)) response.setHeader("server-timing", `${REQUEST_ID_TIMING};desc="${id}"`);
  return id;
}

import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { settings } from "../settings";

/** Between Node's requests and responses, and the web's. */

/** Its signal aborts if the client leaves before it has its answer. */
export function toRequest(incoming: IncomingMessage, outgoing: ServerResponse): Request {
  const { method, url, headers } = incoming;
  const left = new AbortController();
  if (outgoing.destroyed) left.abort();
  outgoing.once("close", () => outgoing.writableFinished || left.abort());
  return new Request(settings().url.origin + url, {
    method,
    headers: headers as Record<string, string>,
    signal: left.signal,
    // The DOM's types do not know that Node takes any stream of bytes.
    ...(method !== "GET" && method !== "HEAD" && ({ body: incoming, duplex: "half" } as object)),
  });
}

export async function send(response: Response, outgoing: ServerResponse): Promise<void> {
  const { status, headers, body } = response;
  outgoing.statusCode = status;
  for (const [name, value] of headers) outgoing.appendHeader(name, value);
  if (!body || outgoing.req.method === "HEAD") {
    outgoing.end();
    return body?.cancel();
  }
  // JSON is whole already, and in one piece it is not compressed if it is short.
  if (
    /^application\/(problem\+)?json$/.test(headers.get("content-type") ?? "") &&
    !headers.has("content-disposition")
  ) {
    return void outgoing.end(Buffer.from(await response.arrayBuffer()));
  }
  await pipeline(body, outgoing).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ERR_STREAM_PREMATURE_CLOSE") throw error;
  });
}

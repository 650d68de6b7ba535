import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { Agent, createServer, type IncomingMessage, request as send, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { pipeline } from "node:stream";
import { withAllowance } from "../../db/allowance";
import { log } from "../../log";
import { REQUEST_ID_HEADER } from "../../request-headers";
import { currentRequestId, withRequestId } from "../../request-id";
import {
  closeGracefully,
  failRequest,
  MAX_HEADER_BYTES,
  type Listener,
  type RequestHandler,
} from "../listener";
import type { Address } from "../processes/messages";

/** How a request gets from the server to its background process: over loopback, with the headers that the server has set. */

const HOST = "127.0.0.1";
const TOKEN_HEADER = "x-fieldhouse-background";

// These describe one connection, so they are not passed on to the next.
const HOP_BY_HOP = new Set(["connection", "keep-alive", "expect", "upgrade"]);

const agent = new Agent({ keepAlive: true });

function endToEnd({ headers }: IncomingMessage): IncomingMessage["headers"] {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP_BY_HOP.has(name)));
}

/** If the background process dies, the client's connection is cut, as if the server had: the write may be stored or not. */
export function forward({ port, token }: Address, request: IncomingMessage, response: ServerResponse): void {
  const headers = { ...endToEnd(request), [TOKEN_HEADER]: token, [REQUEST_ID_HEADER]: currentRequestId() };
  const upstream = send({ agent, host: HOST, port, method: request.method, path: request.url, headers });
  upstream.once("response", (answer) => {
    // The server frames the body for its own client, which may speak HTTP/1.0.
    delete answer.headers["transfer-encoding"];
    response.writeHead(answer.statusCode ?? 500, endToEnd(answer));
    pipeline(answer, response, () => undefined);
  });
  upstream.on("error", (error) => {
    if (response.destroyed || response.writableEnded) return;
    log.error({ err: error }, "The background process did not answer");
    response.destroy();
  });
  response.once("close", () => {
    if (response.writableFinished && upstream.writableEnded) return;
    // The client has gone, or was refused before it had sent everything.
    request.unpipe(upstream).resume();
    upstream.destroy();
  });
  request.pipe(upstream);
}

export async function listenForForwarded(): Promise<Listener & { address: Address }> {
  let handle: RequestHandler | undefined;
  const token = randomUUID();
  // The server in front has the time limits.
  const options = { maxHeaderSize: 2 * MAX_HEADER_BYTES, keepAliveTimeout: 0, requestTimeout: 0 };
  const server = createServer(options, (request, response) => {
    const serve = handle;
    if (!serve || request.headers[TOKEN_HEADER] !== token) return void response.writeHead(403).end();
    withRequestId(String(request.headers[REQUEST_ID_HEADER]), () =>
      withAllowance(() => serve(request, response)).catch((error: unknown) => failRequest(error, response)),
    );
  });
  await once(server.listen(0, HOST), "listening");
  return {
    server,
    address: { port: (server.address() as AddressInfo).port, token },
    serve: (ready) => void (handle = ready),
    close: () => closeGracefully(server),
  };
}

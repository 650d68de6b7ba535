import { AsyncResource } from "node:async_hooks";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { withAllowance } from "../db/allowance";
import { withEscapedId } from "../id-segments";
import { log } from "../log";
import { CLIENT_ADDRESS_HEADER, REQUEST_PATH_HEADER } from "../request-headers";
import { withRequestId } from "../request-id";
import { settings, StartupError } from "../settings";
import { clientAddress } from "./client-address";
import { assignRequestId } from "./http/request-id";
import { METRICS_PATH } from "./http/routes";
import type { Metrics } from "./metrics";
import { precheck } from "./precheck";
import { POLICY_HEADER, safetyHeaders } from "./safety-headers";

export type RequestHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

export interface Listener {
  server: Server;
  /** Until this is called, every request gets a 503. */
  serve(handle: RequestHandler): void;
  /** Lets the requests under way finish. */
  close(): Promise<void>;
}

const GRACE_MS = 10_000;

// A filter of the longest length, percent-encoded, is larger than Node's default for all headers.
export const MAX_HEADER_BYTES = 256 * 1024;

function listenError({ code, message }: NodeJS.ErrnoException): StartupError {
  const { port, host } = settings();
  if (code === "EADDRINUSE") {
    return new StartupError(
      `Port ${port} is already in use, so stop what is using it or set PORT to another.`,
    );
  }
  return new StartupError(`Fieldhouse cannot listen on ${host}, port ${port}: ${message}.`);
}

function setHeaders({ headers, socket, url }: IncomingMessage, response: ServerResponse): void {
  const safety = safetyHeaders(url);
  for (const [name, value] of Object.entries(safety)) response.setHeader(name, value);
  // Next reads the nonce for its scripts from the request.
  headers[POLICY_HEADER] = safety[POLICY_HEADER];
  headers[REQUEST_PATH_HEADER] = url;
  headers[CLIENT_ADDRESS_HEADER] = clientAddress(
    socket.remoteAddress ?? "",
    String(headers["x-forwarded-for"] ?? ""),
    settings().trustedProxies,
  );
}

function logHangUp(request: IncomingMessage, response: ServerResponse): void {
  response.once(
    "close",
    AsyncResource.bind(() => {
      if (request.complete || response.writableEnded) return;
      const { method, url = "" } = request;
      log.info({ method, path: url.split("?")[0] }, "A client hung up before it had sent its whole request");
    }),
  );
}

async function scrape(metrics: Metrics | undefined, request: IncomingMessage): Promise<Response> {
  return metrics?.scrape(request) ?? new Response(null, { status: 404 });
}

async function answer(
  handle: RequestHandler,
  metrics: Metrics | undefined,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  request.url = withEscapedId(request.url ?? "");
  // Metrics are served from here, since they must not need the database.
  const isScrape = request.url.split("?")[0] === METRICS_PATH;
  const checked = await (isScrape ? scrape(metrics, request) : precheck(request));
  if (!(checked instanceof Response)) return withAllowance(() => handle(request, response), checked);
  response.writeHead(checked.status, Object.fromEntries(checked.headers)).end(await checked.text());
}

export function failRequest(error: unknown, response: ServerResponse): void {
  log.error({ err: error }, "A request failed");
  if (response.headersSent) response.destroy();
  else response.writeHead(500).end();
}

export async function closeGracefully(server: Server): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), 100);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await once(server.close(), "close");
  clearInterval(sweep);
  clearTimeout(deadline);
}

export async function createListener(): Promise<Listener> {
  let handle: RequestHandler | undefined;
  const { metricsToken } = settings();
  const metrics = metricsToken ? (await import("./metrics")).startMetrics(metricsToken) : undefined;
  function receive(request: IncomingMessage, response: ServerResponse): void {
    setHeaders(request, response);
    logHangUp(request, response);
    metrics?.observe(request, response);
    if (!handle) return void response.writeHead(503, { "retry-after": "5", refresh: "5" }).end();
    answer(handle, metrics, request, response).catch((error: unknown) => failRequest(error, response));
  }
  const server = createServer(
    { maxHeaderSize: MAX_HEADER_BYTES, keepAliveTimeout: 65_000 },
    (request, response) =>
      withRequestId(assignRequestId(request, response), () => receive(request, response)),
  );
  return { server, serve: (ready) => void (handle = ready), close: () => closeGracefully(server) };
}

export async function takePort({ server }: Listener): Promise<void> {
  const { port, host } = settings();
  await once(server.listen(port, host), "listening").catch((error) => Promise.reject(listenError(error)));
}

/** Takes the port at once, so that a busy one is reported before anything slow is done. */
export async function listen(): Promise<Listener> {
  const listener = await createListener();
  await takePort(listener);
  return listener;
}

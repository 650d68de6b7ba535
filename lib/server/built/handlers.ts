import type { IncomingMessage, ServerResponse } from "node:http";
import type { Handler } from "../../http/route";
import { send, toRequest } from "../web";
import type { Params } from "./routes";

/** A `route.ts` takes a request and gives a response, and uses nothing of Next's. So it is simply called. */

export interface RouteScript {
  routeModule: {
    ensureUserland(): Promise<void>;
    userland: Partial<Record<string, Handler<Params>>>;
  };
}

const METHODS = ["DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT"];

export async function callHandler(
  { routeModule }: RouteScript,
  params: Params,
  incoming: IncomingMessage,
  outgoing: ServerResponse,
): Promise<void> {
  await routeModule.ensureUserland();
  const handlerOf = (method = ""): Handler<Params> | undefined =>
    routeModule.userland[method === "HEAD" ? "GET" : method];
  const handle = handlerOf(incoming.method);
  if (handle) {
    return send(await handle(toRequest(incoming, outgoing), { params: Promise.resolve(params) }), outgoing);
  }
  const allow = METHODS.filter((method) => method === "OPTIONS" || handlerOf(method)).join(", ");
  outgoing.writeHead(incoming.method === "OPTIONS" ? 204 : 405, { allow }).end();
}

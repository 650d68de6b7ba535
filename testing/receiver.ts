import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface Received {
  path: string;
  headers: IncomingHttpHeaders & Record<string, string>;
  body: string;
}

/** A real receiver of webhooks, on loopback. */
export class Receiver {
  readonly received: Received[] = [];
  answer = (_: Received, response: ServerResponse): unknown => response.writeHead(204).end();

  private readonly server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const one = { path: request.url!, headers: request.headers as Received["headers"], body };
    this.received.push(one);
    this.answer(one, response);
  });

  static async start() {
    const receiver = new Receiver();
    await once(receiver.server.listen(0, "127.0.0.1"), "listening");
    return receiver;
  }

  get url() {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  get bodies() {
    return this.received.map(({ body }) => body);
  }

  async stop() {
    this.server.closeAllConnections();
    await once(this.server.close(), "close");
  }
}

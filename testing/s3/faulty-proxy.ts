import { once } from "node:events";
import { createServer, request as send } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";

export type Fault = "slow down" | "reset" | "silence" | "damage upload" | "damage download" | "cut" | "stall";

export interface FaultyProxy {
  endpoint: string;
  /** Each request takes the first of these. With none left, requests pass unharmed. */
  faults: Fault[];
  close(): void;
}

/** Stands between an S3 server and its client. `cut` and `stall` strike halfway through an answer. */
export async function startFaultyProxy(upstream: string): Promise<FaultyProxy> {
  const faults: Fault[] = [];
  const server = createServer(async (request, response) => {
    const fault = faults.shift();
    const sent = await buffer(request);
    if (fault === "silence") return;
    if (fault === "reset") return void response.destroy();
    if (fault === "slow down") {
      return void response.writeHead(503).end("<Error><Code>SlowDown</Code></Error>");
    }
    if (fault === "damage upload") sent[0] ^= 1;
    const { method, headers, url } = request;
    const [answer] = await once(send(upstream + url, { method, headers }).end(sent), "response");
    const body = await buffer(answer);
    if (fault === "damage download") body[0] ^= 1;
    response.writeHead(answer.statusCode, answer.headers);
    if (fault !== "cut" && fault !== "stall") return void response.end(body);
    response.write(body.subarray(0, body.length >> 1), () => fault === "cut" && response.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    faults,
    close: () => server.close().closeAllConnections(),
  };
}

import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Client } from "./client";

export const WEBHOOK = "bench";

/** Fieldhouse sends nothing to this machine unless it is told to. */
export const ALLOW_RECEIVER = { FIELDHOUSE_WEBHOOK_ALLOW: "127.0.0.1/32" };

/** Runs `work` with a webhook whose receiver answers at once, and gives it the ids of what has arrived. */
export async function withReceiver(
  admin: Client,
  work: (received: Set<unknown>) => Promise<void>,
): Promise<void> {
  const received = new Set<unknown>();
  const server = createServer((request, response) => {
    received.add(request.headers["webhook-id"]);
    request.resume().on("end", () => response.end());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const remove = (): Promise<unknown> =>
    admin.send("DELETE", `/api/v1/webhooks/${WEBHOOK}`, undefined, [204, 404]);
  try {
    await remove();
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    await admin.send("POST", "/api/v1/webhooks", { key: WEBHOOK, url });
    await work(received).finally(remove);
  } finally {
    server.close().closeAllConnections();
  }
}

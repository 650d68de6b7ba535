import { createHmac } from "node:crypto";
import { once } from "node:events";
import http, { type IncomingMessage, type OutgoingHttpHeaders } from "node:http";
import https from "node:https";
import { database } from "../../db/client";
import type { Webhook } from "../../db/generated/client";
import { limits } from "../../limits";
import { settings } from "../../settings";
import { DeliveryFailed, type Outgoing, type Sender } from "../deliveries/sender";
import { guardedLookup } from "./address-guard";

/** Sends webhooks as https://www.standardwebhooks.com describes. */

export const SECRET_PREFIX = "whsec_";

// An answer is read only so that its connection can be used again.
const LONGEST_ANSWER_BYTES = 64 * 1024;

// Not Node's global agents, whose open connections have not been through the guard.
const KEPT = { keepAlive: true, timeout: 4_000 };
const agents = { http: new http.Agent(KEPT), https: new https.Agent(KEPT) };

function signedHeaders(secret: string, { uuid, payload }: Outgoing): OutgoingHttpHeaders {
  const [id, timestamp] = [`msg_${uuid}`, Math.floor(Date.now() / 1000)];
  const signature = createHmac("sha256", Buffer.from(secret.slice(SECRET_PREFIX.length), "base64"))
    .update(`${id}.${timestamp}.${payload}`)
    .digest("base64");
  return {
    "content-type": "application/json",
    "user-agent": "Fieldhouse",
    "webhook-id": id,
    "webhook-timestamp": timestamp,
    "webhook-signature": `v1,${signature}`,
  };
}

async function discard(answer: IncomingMessage): Promise<void> {
  let bytes = 0;
  for await (const chunk of answer) if ((bytes += chunk.length) > LONGEST_ANSWER_BYTES) break;
}

function explain(error: NodeJS.ErrnoException): DeliveryFailed {
  if (error instanceof DeliveryFailed) return error;
  return new DeliveryFailed({
    code: "endpoint_unreachable",
    params: { reason: error.message || String(error.code) },
  });
}

export async function post({ url, secret }: Webhook, delivery: Outgoing, signal: AbortSignal): Promise<void> {
  const address = new URL(url);
  const [client, agent] = address.protocol === "https:" ? [https, agents.https] : [http, agents.http];
  const lookup = guardedLookup(address, settings().webhookNetworks);
  const headers = signedHeaders(secret, delivery);
  const request = client.request(address, { method: "POST", headers, agent, lookup, signal });
  // A failure after the status has come changes nothing.
  request.on("error", () => undefined).end(delivery.payload);
  const [answer] = (await once(request, "response").catch((error) => Promise.reject(explain(error)))) as [
    IncomingMessage,
  ];
  await discard(answer).catch(() => undefined);
  const status = answer.statusCode ?? 0;
  if (status >= 200 && status < 300) return;
  const code = status >= 300 && status < 400 ? "endpoint_redirects" : "endpoint_status";
  throw new DeliveryFailed({ code, params: { status } });
}

export const webhookSender: Sender = {
  timeoutSeconds: limits.webhookSeconds,
  concurrency: 8,
  isOrdered: true,
  async open(key) {
    const webhook = await database().webhook.findUnique({ where: { key } });
    if (webhook) return webhook.enabled ? (delivery, signal) => post(webhook, delivery, signal) : undefined;
    // A blueprint can name one that this site lacks. Once it has been added, its deliveries can be retried.
    return () => Promise.reject(new DeliveryFailed({ code: "no_such_webhook", params: { name: key } }, true));
  },
};

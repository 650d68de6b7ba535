import { isAdministrator } from "../../access/actor";
import { DELIVERY_KINDS } from "../../events/outbox";
import { DELIVERY_STATES } from "../../messages/deliveries";
import type { Caller, Endpoint } from "../endpoint";
import { PAGE } from "../parameters";
import { among, boolean, exactly, integer, listOf, moment, named, nullable, object, string } from "../schema";

const webhook = named("Webhook", () =>
  object({ key: string, url: string, enabled: boolean, "secret?": string }),
);

const delivery = named("Delivery", () =>
  object({
    id: string,
    kind: among(DELIVERY_KINDS),
    state: among(DELIVERY_STATES),
    attempts: integer,
    error: nullable(string),
    endpoint: nullable(string),
    record: nullable(object({ id: string, model: string })),
    at: moment,
    nextAttemptAt: nullable(moment),
  }),
);

export function deliveryEndpoints({ viewer }: Caller): Endpoint[] {
  if (!isAdministrator(viewer)) return [];
  return [
    { id: "listWebhooks", route: "GET /webhooks", answers: { 200: object({ items: listOf(webhook) }) } },
    {
      id: "createWebhook",
      route: "POST /webhooks",
      body: exactly({ key: string, url: string, "enabled?": boolean }),
      answers: { 201: webhook },
    },
    { id: "getWebhook", route: "GET /webhooks/{key}", answers: { 200: webhook } },
    {
      id: "changeWebhook",
      route: "PATCH /webhooks/{key}",
      body: exactly({ "url?": string, "enabled?": boolean, "newSecret?": boolean }),
      answers: { 200: webhook },
    },
    { id: "deleteWebhook", route: "DELETE /webhooks/{key}", answers: { 204: null } },
    {
      id: "listDeliveries",
      route: "GET /deliveries",
      parameters: ["deliveryKind", "deliveryState", "endpoint", ...PAGE],
      answers: { 200: object({ items: listOf(delivery), next: nullable(string), paused: boolean }) },
    },
    { id: "retryDelivery", route: "POST /deliveries/{id}/retry", answers: { 200: delivery } },
    {
      id: "resumeDeliveries",
      route: "POST /deliveries/resume",
      parameters: ["skipWaiting"],
      answers: { 204: null },
    },
  ];
}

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
    to: nullable(string),
    subject: nullable(string),
    record: nullable(object({ id: string, model: string, title: string })),
    at: moment,
    nextAttemptAt: nullable(moment),
  }),
);

const testResult = named("TestResult", () => object({ delivered: boolean, error: nullable(string) }));

const mailServer = object({
  host: string,
  port: integer,
  encryption: among(["tls", "required", "offered", "never"]),
  checksCertificate: boolean,
  from: string,
});

export function deliveryEndpoints({ viewer }: Caller): Endpoint[] {
  if (!isAdministrator(viewer)) return [];
  return [
    {
      id: "listWebhooks",
      route: "GET /webhooks",
      answers: {
        200: object({
          items: listOf(webhook),
          missing: listOf(string),
          failing: listOf(string),
          paused: boolean,
        }),
      },
    },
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
    { id: "testWebhook", route: "POST /webhooks/{key}/test", answers: { 200: testResult } },
    {
      id: "getMail",
      route: "GET /mail",
      answers: {
        200: object({ server: nullable(mailServer), url: string, waiting: integer, paused: boolean }),
      },
    },
    {
      id: "testMail",
      route: "POST /mail/test",
      body: exactly({ "to?": string }),
      answers: { 200: testResult },
    },
    {
      id: "listDeliveries",
      route: "GET /deliveries",
      parameters: ["deliveryKind", "deliveryState", "endpoint", ...PAGE],
      answers: {
        200: object({ items: listOf(delivery), next: nullable(string), paused: boolean, mailSetUp: boolean }),
      },
    },
    {
      id: "retryFailedDeliveries",
      route: "POST /deliveries/retry",
      parameters: ["deliveryKind", "endpoint"],
      answers: { 200: object({ count: integer }) },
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

import type { ServerResponse } from "node:http";
import { Webhook } from "standardwebhooks";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { deliver, newDispatcher, passSeconds } from "../../../testing/deliveries";
import { userWith } from "../../../testing/grants";
import { Receiver } from "../../../testing/receiver";
import { admin, english, refused, useSite } from "../../../testing/site";
import { database } from "../../db/client";
import { transaction } from "../../db/transaction";
import { addToOutbox, pauseOutbox } from "../../events/outbox";
import { provideSettings } from "../../settings";
import { senders } from "../senders";
import {
  changeWebhook,
  createWebhook,
  deleteWebhook,
  listWebhooks,
  testWebhook,
  webhooksOverview,
} from "../webhooks";
import { webhookSender } from "../webhooks/send";
import { clearExpiredDeliveries, listDeliveries, resumeDeliveries, retryDelivery } from ".";
import { claim, RETRY_SECONDS } from "./claims";

useSite();

const DAY = 86_400;

let receiver: Receiver;
let secret: string;

beforeEach(async () => {
  provideSettings({ FIELDHOUSE_WEBHOOK_ALLOW: "127.0.0.0/8" });
  receiver = await Receiver.start();
  secret = (await createWebhook(admin, { key: "billing", url: `${receiver.url}/billing` })).secret!;
});

afterEach(async () => {
  provideSettings({ FIELDHOUSE_WEBHOOK_ALLOW: "" });
  await receiver.stop();
  await database().$executeRaw`TRUNCATE fieldhouse.delivery, fieldhouse.webhook`;
});

/** A payload such as `a1` is about the record `a`. */
const add = (payloads: string[], endpoint = "billing") =>
  addToOutbox(
    database(),
    payloads.map((payload) => ({ kind: "webhook", endpoint, model: 1, record: payload[0], payload })),
  );

const listed = async () => (await listDeliveries(admin, {}, english)).items.toReversed();

const failing = async () => (await webhooksOverview(admin)).failing;

const answerWith = (status: number) =>
  (receiver.answer = (_, response) => response.writeHead(status, { location: "/elsewhere" }).end());

it("signs as the reference library expects, and keeps the id for a retry", async () => {
  await add(['{"name":"Zażółć \\u0000 🚜"}']);
  answerWith(500);
  await deliver();
  expect(await listed()).toMatchObject([
    { kind: "webhook", state: "pending", attempts: 1, error: "The receiver answered with status 500." },
  ]);
  expect(await failing()).toEqual(["billing"]);
  answerWith(200);
  await passSeconds(6);
  await deliver();
  const [first, second] = receiver.received;
  expect(new Webhook(secret).verify(second.body, second.headers)).toEqual({ name: "Zażółć \0 🚜" });
  expect(second.headers["webhook-id"]).toBe(first.headers["webhook-id"]);
  expect(await listed()).toMatchObject([{ state: "delivered", attempts: 2, error: null }]);
  expect(await failing()).toEqual([]);

  const { secret: renewed } = await changeWebhook(admin, "billing", { newSecret: true });
  await retryDelivery(admin, (await listed())[0].id, english);
  await deliver();
  const { body, headers } = receiver.received[2];
  expect(() => new Webhook(secret).verify(body, headers)).toThrow();
  expect(new Webhook(renewed!).verify(body, headers)).toBeDefined();
});

it("gives up after about three days, follows no redirect, and then lets the next one go", async () => {
  await add(["a1", "a2"]);
  answerWith(307);
  for (const pause of RETRY_SECONDS) {
    await deliver();
    await passSeconds(pause + 1);
  }
  expect(RETRY_SECONDS.reduce((sum, pause) => sum + pause) / DAY).toBeCloseTo(3, 0);
  await deliver();
  expect(receiver.bodies).toEqual([...Array(RETRY_SECONDS.length + 1).fill("a1"), "a2"]);
  expect(new Set(receiver.received.map(({ path }) => path))).toEqual(new Set(["/billing"]));
  expect(await listed()).toMatchObject([
    { state: "failed", error: expect.stringContaining("redirect (307)") },
    { state: "pending", attempts: 1 },
  ]);
  answerWith(200);
  await passSeconds(6);
  await deliver();
  expect(await failing()).toEqual(["billing"]);
});

it("keeps a record's order with two instances, and lets other records pass one that fails", async () => {
  const of = (record: string) => Array.from({ length: 30 }, (_, index) => `${record}${index}`);
  await add([...of("a"), ...of("b"), ...of("c")]);
  receiver.answer = ({ body }, response) => response.writeHead(body === "a3" ? 503 : 200).end();
  await Promise.all([deliver(), deliver()]);
  const sent = (record: string) => receiver.bodies.filter((body) => body.startsWith(record));
  expect(["a", "b", "c"].map(sent)).toEqual([of("a").slice(0, 4), of("b"), of("c")]);
  answerWith(200);
  await passSeconds(6);
  await Promise.all([deliver(), deliver()]);
  expect(sent("a")).toEqual([...of("a").slice(0, 4), ...of("a").slice(3)]);
});

it("sends what a process had claimed when it died", async () => {
  await add(["a1"]);
  await transaction((db) => claim(db, { kind: "webhook", endpoint: "billing" }, webhookSender, 8));
  await deliver();
  expect(receiver.bodies).toEqual([]);
  await passSeconds(16);
  await deliver();
  expect(receiver.bodies).toEqual(["a1"]);
});

it("is held up by no receiver that hangs or answers endlessly", async () => {
  for (const key of ["hanging", "endless"]) {
    await createWebhook(admin, { key, url: `${receiver.url}/${key}` });
  }
  const hung: ServerResponse[] = [];
  const flood = (response: ServerResponse) =>
    response.write("x".repeat(10_000), (error) => error || flood(response));
  receiver.answer = ({ path }, response) =>
    path === "/hanging" ? hung.push(response) : path === "/endless" ? flood(response) : response.end();
  await add([..."abcdefghijklmnopqrst"], "hanging");
  await add(["a1", "a2"], "endless");
  await add(["a1", "a2"]);
  const dispatcher = newDispatcher();
  await dispatcher.poll();
  await vi.waitFor(async () => {
    expect((await listed()).filter(({ state }) => state === "delivered")).toHaveLength(4);
    expect(hung).toHaveLength(webhookSender.concurrency);
  }, 9_000);
  answerWith(200);
  for (const response of hung) response.end();
  await dispatcher.idle();

  receiver.answer = () => undefined;
  await add(["z"]);
  await deliver({ ...senders, webhook: { ...webhookSender, timeoutSeconds: 1 } });
  expect((await listed()).at(-1)).toMatchObject({
    state: "pending",
    error: expect.stringContaining("did not answer"),
  });
});

it.each(["127.0.0.1", "localhost", "2130706433", "[::ffff:127.0.0.1]"])(
  "refuses %s unless it is allowed",
  async (host) => {
    provideSettings({ FIELDHOUSE_WEBHOOK_ALLOW: "10.1.0.0/16" });
    await changeWebhook(admin, "billing", { url: receiver.url.replace("127.0.0.1", host) });
    await add(["a1"]);
    await deliver();
    expect(receiver.bodies).toEqual([]);
    expect(await listed()).toMatchObject([
      { state: "failed", error: expect.stringContaining("is a private address") },
    ]);
  },
);

it("sends a signed test event at once, through the address guard, and stores nothing", async () => {
  expect(await testWebhook(admin, "billing", english)).toEqual({ delivered: true, error: null });
  const [{ body, headers }] = receiver.received;
  expect(new Webhook(secret).verify(body, headers)).toMatchObject({ type: "webhook.test" });
  provideSettings({ FIELDHOUSE_WEBHOOK_ALLOW: "" });
  expect((await testWebhook(admin, "billing", english)).error).toContain("is a private address");
  expect([receiver.received.length, await listed()]).toEqual([1, []]);
});

it("reaches an allowed receiver by its name", async () => {
  await changeWebhook(admin, "billing", { url: receiver.url.replace("127.0.0.1", "localhost") });
  await add(["a1"]);
  await deliver();
  expect(receiver.bodies).toEqual(["a1"]);
});

it("waits for a webhook that is off, and fails for one that is gone", async () => {
  await changeWebhook(admin, "billing", { enabled: false });
  await add(["a1"]);
  await deliver();
  expect(await listed()).toMatchObject([{ state: "pending", attempts: 0 }]);
  await deleteWebhook(admin, "billing");
  await deliver();
  expect(await listed()).toMatchObject([{ state: "failed", error: "There is no webhook “billing”." }]);
});

it.each([false, true])("sends nothing while paused, and resumes with skipWaiting %s", async (skipWaiting) => {
  await pauseOutbox(database());
  await add(["a1"]);
  await deliver();
  expect([receiver.bodies, (await listDeliveries(admin, {}, english)).paused]).toEqual([[], true]);
  await resumeDeliveries(admin, { skipWaiting });
  await add(["a2"]);
  await deliver();
  expect(receiver.bodies).toEqual(skipWaiting ? ["a2"] : ["a1", "a2"]);
});

it("clears old deliveries, but not one that is being retried", async () => {
  await add(["a1", "b1"]);
  await deliver();
  await passSeconds(31 * DAY);
  await retryDelivery(admin, (await listed())[1].id, english);
  await add(["c1"]);
  await clearExpiredDeliveries();
  expect((await listed()).map(({ record }) => record?.id)).toEqual(["b", "c"]);
});

it("refuses a bad key or address, and anyone but an administrator", async () => {
  const adding = (key: string, url: string) => refused(createWebhook(admin, { key, url }));
  expect(await adding("billing", receiver.url)).toMatchObject({ status: 409, code: "key_taken" });
  expect(await adding("Bad key", receiver.url)).toMatchObject({ status: 422, code: "expected_key" });
  for (const url of ["ftp://example.com", "example.com", "https://"]) {
    expect(await adding("other", url)).toMatchObject({ status: 422, code: "bad_webhook_url" });
  }
  expect(await listWebhooks(admin)).toEqual([
    { key: "billing", url: `${receiver.url}/billing`, enabled: true },
  ]);
  const { actor } = await userWith([]);
  expect(await refused(listDeliveries(actor, {}, english))).toMatchObject({ status: 403 });
});

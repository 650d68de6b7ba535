import { randomBytes } from "node:crypto";
import { type Actor, requireAdministrator } from "../../access/actor";
import { database, type Db } from "../../db/client";
import { transaction } from "../../db/transaction";
import { isOutboxPaused } from "../../events/outbox";
import type { Locale } from "../../i18n/locale";
import { limits } from "../../limits";
import { isKey } from "../../models/keys";
import { type Problem, quotable, refusal, refuseIfAny } from "../../problems";
import { currentCatalog } from "../../store/definitions";
import { failingWebhooks } from "../deliveries/health";
import { sendTest, type TestResult } from "../deliveries/send-test";
import { post, SECRET_PREFIX, webhookSender } from "./send";

/** The endpoints that `webhook` steps name. They differ from site to site and have secrets, so no blueprint holds them. */

export interface WebhookView {
  key: string;
  url: string;
  /** While it is not, its deliveries wait. */
  enabled: boolean;
  /** Given only when it is new. */
  secret?: string;
}

export interface WebhookChange {
  url?: string;
  enabled?: boolean;
  newSecret?: boolean;
}

const select = { key: true, url: true, enabled: true } as const;

function makeSecret(): string {
  return SECRET_PREFIX + randomBytes(32).toString("base64");
}

function urlProblems(url: string | undefined): Problem[] {
  if (url === undefined) return [];
  const isUsable =
    url.length <= limits.webhookUrl &&
    /^https?:\/\/\S+$/i.test(url) &&
    URL.canParse(url) &&
    !url.includes("\0");
  return isUsable ? [] : [{ path: "url", code: "bad_webhook_url", params: { max: limits.webhookUrl } }];
}

async function findWebhook(db: Db, key: string): Promise<WebhookView> {
  const found = isKey(key) && (await db.webhook.findUnique({ where: { key }, select }));
  if (!found) throw refusal(404, "no_such_webhook", { name: quotable(key) });
  return found;
}

export async function listWebhooks(actor: Actor): Promise<WebhookView[]> {
  requireAdministrator(actor);
  return database().webhook.findMany({ select, orderBy: { key: "asc" } });
}

export interface WebhooksOverview {
  items: WebhookView[];
  /** The keys that steps send to, and that no webhook has. */
  missing: string[];
  /** The keys of those whose deliveries fail. */
  failing: string[];
  paused: boolean;
}

export async function webhooksOverview(actor: Actor): Promise<WebhooksOverview> {
  const [items, db] = [await listWebhooks(actor), database()];
  const { allActions, allAutomations } = await currentCatalog(db);
  const named = [
    ...allActions.map(({ action }) => action),
    ...allAutomations.map(({ automation }) => automation),
  ]
    .flatMap(({ steps }) => steps)
    .flatMap((step) => (step.type === "webhook" ? step.endpoint : []));
  const missing = [...new Set(named)].filter((key) => !items.some((webhook) => webhook.key === key)).sort();
  return { items, missing, failing: await failingWebhooks(db), paused: await isOutboxPaused(db) };
}

export function getWebhook(actor: Actor, key: string): Promise<WebhookView> {
  requireAdministrator(actor);
  return findWebhook(database(), key);
}

export async function createWebhook(
  actor: Actor,
  { key, url, enabled = true }: Pick<WebhookView, "key" | "url"> & { enabled?: boolean },
): Promise<WebhookView> {
  requireAdministrator(actor);
  const webhook = { key, url: url.trim(), enabled, secret: makeSecret() };
  const keyProblems: Problem[] = isKey(key)
    ? []
    : [{ path: "key", code: "expected_key", params: { max: limits.keyLength } }];
  refuseIfAny(422, [...keyProblems, ...urlProblems(webhook.url)]);
  return transaction(async (db) => {
    if ((await db.webhook.count()) >= limits.webhooks) {
      throw refusal(422, "too_many_webhooks", { max: limits.webhooks });
    }
    const { count } = await db.webhook.createMany({ data: webhook, skipDuplicates: true });
    if (count === 0) throw refusal(409, "key_taken", { name: key }, "key");
    return webhook;
  });
}

export async function changeWebhook(actor: Actor, key: string, change: WebhookChange): Promise<WebhookView> {
  requireAdministrator(actor);
  const data = {
    url: change.url?.trim(),
    enabled: change.enabled,
    secret: change.newSecret ? makeSecret() : undefined,
  };
  refuseIfAny(422, urlProblems(data.url));
  return transaction(async (db) => {
    await findWebhook(db, key);
    await db.webhook.updateMany({ where: { key }, data });
    return { ...(await findWebhook(db, key)), secret: data.secret };
  });
}

export async function deleteWebhook(actor: Actor, key: string): Promise<void> {
  requireAdministrator(actor);
  await transaction(async (db) => {
    await findWebhook(db, key);
    await db.webhook.deleteMany({ where: { key } });
  });
}

/** Also for one that is turned off. */
export async function testWebhook(actor: Actor, key: string, locale: Locale): Promise<TestResult> {
  requireAdministrator(actor);
  await findWebhook(database(), key);
  const webhook = await database().webhook.findUniqueOrThrow({ where: { key } });
  const body = { type: "webhook.test", timestamp: new Date().toISOString(), data: { key } };
  return sendTest(webhookSender, (test, signal) => post(webhook, test, signal), JSON.stringify(body), locale);
}

import { randomUUID } from "node:crypto";
import { database } from "../../db/client";
import { isOutboxPaused } from "../../events/outbox";
import type { Locale } from "../../i18n/locale";
import { word } from "../../i18n/messages";
import { refusal } from "../../problems";
import { attempt } from "./dispatcher";
import type { Send, Sender } from "./sender";

export interface TestResult {
  delivered: boolean;
  error: string | null;
}

/** One attempt, made at once and not stored. */
export async function sendTest(
  sender: Sender,
  send: Send,
  payload: string,
  locale: Locale,
): Promise<TestResult> {
  if (await isOutboxPaused(database())) throw refusal(409, "deliveries_paused");
  const delivery = { id: "test", uuid: randomUUID(), model: null, record: null, payload, attempts: 1 };
  const { failure } = await attempt(send, sender, delivery);
  const error = failure ? word(locale, "problems", failure.reason.code, failure.reason.params) : null;
  return { delivered: !failure, error };
}

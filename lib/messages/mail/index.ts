import { createTranslator } from "next-intl";
import { type Actor, requireAdministrator } from "../../access/actor";
import { database } from "../../db/client";
import { addressFault, type Mail } from "../../events/mail";
import { isOutboxPaused } from "../../events/outbox";
import { type Locale, wordingTag } from "../../i18n/locale";
import { messagesIn } from "../../i18n/messages";
import type { MailServer } from "../../mail-settings";
import { refusal } from "../../problems";
import { settings } from "../../settings";
import { countWaitingMail } from "../deliveries/health";
import { sendTest, type TestResult } from "../deliveries/send-test";
import { mailSender } from "./send";

/** Mail as administrators see it. */

export interface MailState {
  /** Null until mail is set up. */
  server: (Pick<MailServer, "host" | "port" | "encryption" | "checksCertificate"> & { from: string }) | null;
  /** What the links in mail start with. */
  url: string;
  waiting: number;
  paused: boolean;
}

export async function mailState(actor: Actor): Promise<MailState> {
  requireAdministrator(actor);
  const [{ mail, url }, db] = [settings(), database()];
  const rest = { url: url.origin, waiting: await countWaitingMail(db), paused: await isOutboxPaused(db) };
  if (!mail) return { server: null, ...rest };
  const { host, port, encryption, checksCertificate } = mail.server;
  const { name, address } = mail.from;
  const from = name ? `${name} <${address}>` : address;
  return { server: { host, port, encryption, checksCertificate, from }, ...rest };
}

export async function sendTestMail(actor: Actor, address: string, locale: Locale): Promise<TestResult> {
  requireAdministrator(actor);
  const to = address.trim();
  const fault = addressFault(to);
  if (fault) throw refusal(422, fault.code, fault.params, "to");
  const send = await mailSender.open("");
  if (!send) throw refusal(409, "mail_not_set_up");
  const t = createTranslator({
    locale: wordingTag(locale),
    messages: messagesIn(locale.language),
    namespace: "mails.test",
  });
  const text = `${t("text")}\n\n${settings().url.origin}`;
  const mail: Mail = { to, subject: t("subject"), text, language: locale.language };
  return sendTest(mailSender, send, JSON.stringify(mail), locale);
}

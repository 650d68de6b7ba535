import { symmetricDecrypt, symmetricEncrypt } from "better-auth/crypto";
import { database } from "../../db/client";
import type { Mail } from "../../events/mail";
import { settings } from "../../settings";
import { DeliveryFailed } from "../deliveries/sender";

/** A mail with a one-time link is encrypted with the site's secret, which neither the database nor a backup holds. */

/** `link` is the id of the link's row in `verification`. */
export async function sealed(mail: Mail, link: string): Promise<Mail> {
  return { ...mail, link, text: await symmetricEncrypt({ key: settings().secret ?? "", data: mail.text }) };
}

/** Refuses a mail whose link would no longer work. */
export async function readableText({ text, link }: Mail): Promise<string> {
  if (link === undefined) return text;
  const isLive = await database().verification.count({ where: { id: link, expiresAt: { gt: new Date() } } });
  const opened =
    isLive && (await symmetricDecrypt({ key: settings().secret ?? "", data: text }).catch(() => undefined));
  if (!opened) throw new DeliveryFailed({ code: "mail_link_ended" }, true);
  return opened;
}

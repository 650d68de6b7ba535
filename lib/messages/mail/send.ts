import { domainToASCII } from "node:url";
import { type DocumentFile, drawPdf } from "../../documents";
import type { FilledDocument } from "../../documents/parts";
import { errorOf, type Mail } from "../../events/mail";
import { limits } from "../../limits";
import type { MailSettings } from "../../mail-settings";
import { Refusal } from "../../problems";
import { settings } from "../../settings";
import { DeliveryFailed, type Sender } from "../deliveries/sender";
import { readableText } from "./sealed";
import { sendBySmtp } from "./smtp";

async function drawAll(documents: FilledDocument[]): Promise<DocumentFile[]> {
  const files: DocumentFile[] = [];
  for (const document of documents) {
    files.push(
      await drawPdf(document).catch((error: unknown) => {
        throw error instanceof Refusal ? new DeliveryFailed(errorOf(error), true) : error;
      }),
    );
    if (files.reduce((sum, { bytes }) => sum + bytes.length, 0) > limits.mailBytes) {
      throw new DeliveryFailed({ code: "mail_too_large", params: { max: limits.mailBytes / 2 ** 20 } }, true);
    }
  }
  return files;
}

/** `uuid` makes the `Message-ID`, by which a mailbox knows a message that arrives twice. */
async function sendMail(
  { server, from }: MailSettings,
  mail: Mail,
  uuid: string,
  signal: AbortSignal,
): Promise<void> {
  if (mail.error) throw new DeliveryFailed(mail.error, true);
  const text = await readableText(mail);
  const files = await drawAll((mail.documents ?? []) as FilledDocument[]);
  const message = {
    from,
    // As an object, since nodemailer would read a text as a list of addresses.
    to: { name: mail.name ?? "", address: mail.to },
    subject: mail.subject,
    text,
    messageId: `<${uuid}@${domainToASCII(from.address.split("@")[1] ?? "")}>`,
    // The first keeps out-of-office replies away.
    headers: {
      "Auto-Submitted": "auto-generated",
      ...(mail.language && { "Content-Language": mail.language }),
    },
    attachments: files.map(({ name, type, bytes }) => ({
      filename: name,
      contentType: type,
      content: Buffer.from(bytes),
    })),
  };
  await sendBySmtp(server, message, signal);
}

export const mailSender: Sender = {
  timeoutSeconds: limits.mailSeconds,
  // Some hosted servers allow no more connections than this.
  concurrency: 3,
  isOrdered: false,
  async open() {
    const { mail } = settings();
    return mail && (({ payload, uuid }, signal) => sendMail(mail, JSON.parse(payload), uuid, signal));
  },
};

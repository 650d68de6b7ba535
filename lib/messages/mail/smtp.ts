import { connect, type Socket } from "node:net";
import type { NodemailerError, SendMailOptions } from "nodemailer";
import type { MailServer } from "../../mail-settings";
import { DeliveryFailed } from "../deliveries/sender";

/** One conversation with the mail server. */

const LONGEST_REASON = 500;
const TOO_LARGE = 552;

/** A server may quote what it was sent, which includes the password in base64. */
function withoutPassword(text: string, { login }: MailServer): string {
  if (!login?.pass) return text;
  const encoded = [`\0${login.user}\0${login.pass}`, login.pass].map((one) =>
    Buffer.from(one).toString("base64"),
  );
  return [...encoded, login.pass].reduce((rest, secret) => rest.replaceAll(secret, "[hidden]"), text);
}

function explain(
  { code, command, responseCode, response, message }: NodemailerError,
  server: MailServer,
): DeliveryFailed {
  const reason = withoutPassword((code !== "ETLS" && response) || message || String(code), server)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .slice(0, LONGEST_REASON)
    .toWellFormed();
  const params = { reason };
  if (code === "ETLS") return new DeliveryFailed({ code: "mail_not_encrypted", params });
  // nodemailer itself refuses a message that is larger than the server says it takes.
  const isPermanent = responseCode ? responseCode >= 500 : code === "EMESSAGE" || code === "EENVELOPE";
  // Every other message would meet the same refusal, unless it is this one's size.
  const isOfSite =
    !["RCPT TO", "DATA"].includes(command ?? "") && code !== "EMESSAGE" && responseCode !== TOO_LARGE;
  if (isPermanent) {
    return new DeliveryFailed({ code: isOfSite ? "mail_sender_refused" : "mail_refused", params }, true);
  }
  return new DeliveryFailed({ code: responseCode ? "mail_deferred" : "mail_unreachable", params });
}

/** Throws a `DeliveryFailed`. */
export async function sendBySmtp(
  server: MailServer,
  message: SendMailOptions,
  signal: AbortSignal,
): Promise<void> {
  const { createTransport } = await import("nodemailer");
  const { host, port, login, encryption, checksCertificate, greeting } = server;
  const transport = createTransport({
    ...{ host, port, auth: login, name: greeting },
    secure: encryption === "tls",
    requireTLS: encryption === "required",
    ignoreTLS: encryption === "never",
    tls: { rejectUnauthorized: checksCertificate },
    disableFileAccess: true,
    disableUrlAccess: true,
    // nodemailer takes no signal, but a socket does.
    getSocket(_: unknown, callback: (error: Error | null, opened?: { connection: Socket }) => void) {
      const connection = connect({ host, port, signal });
      connection.once("error", callback).once("connect", () => {
        connection.off("error", callback).on("error", () => undefined);
        callback(null, { connection });
      });
    },
  });
  await transport.sendMail(message).catch((error: NodemailerError) => Promise.reject(explain(error, server)));
}

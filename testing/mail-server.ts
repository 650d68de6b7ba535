import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { type ParsedMail, simpleParser } from "mailparser";
import { SMTPServer, type SMTPServerOptions } from "smtp-server";

export interface ReceivedMail extends ParsedMail {
  /** The envelope's, which decide who gets it. */
  recipients: string[];
  isEncrypted: boolean;
}

export const smtpError = (responseCode: number, message: string) =>
  Object.assign(new Error(message), { responseCode });

/** A real SMTP server on loopback. It offers STARTTLS with a self-signed certificate, and relays nothing. */
export class MailServer {
  /** Also those that it refused. */
  readonly received: ReceivedMail[] = [];
  /** Throw an `smtpError` to refuse a message. */
  answer: (mail: ReceivedMail) => unknown = () => undefined;

  private readonly server: SMTPServer;

  private constructor(options: SMTPServerOptions) {
    this.server = new SMTPServer({
      authOptional: true,
      disableReverseLookup: true,
      closeTimeout: 1,
      logger: false,
      onData: (stream, { envelope, secure }, done) =>
        simpleParser(stream)
          .then((parsed) => {
            const recipients = envelope.rcptTo.map(({ address }) => address);
            const mail = { ...parsed, recipients, isEncrypted: secure };
            this.received.push(mail);
            return this.answer(mail);
          })
          .then(() => done(), done),
      ...options,
    });
    // A client that hangs up, as after refusing the certificate, is an error here.
    this.server.on("error", () => undefined);
  }

  static async start(options: SMTPServerOptions = {}) {
    const started = new MailServer(options);
    await once(started.server.listen(0, "127.0.0.1"), "listening");
    return started;
  }

  get port() {
    return (this.server.server.address() as AddressInfo).port;
  }

  /** The variables that make a site send its mail here. */
  get settings() {
    return {
      FIELDHOUSE_SMTP_URL: `smtp://127.0.0.1:${this.port}`,
      FIELDHOUSE_MAIL_FROM: "Office <office@example.com>",
    };
  }

  to(address: string) {
    return this.received.filter(({ recipients }) => recipients.includes(address));
  }

  stop() {
    return new Promise<void>((resolve) => this.server.close(resolve));
  }
}

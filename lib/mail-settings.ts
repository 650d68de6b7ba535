/** Reads `FIELDHOUSE_SMTP_URL` and `FIELDHOUSE_MAIL_FROM`. No message quotes the URL, for its password. */

export interface MailServer {
  host: string;
  port: number;
  login?: { user: string; pass: string };
  /** `tls` from the first byte, or by STARTTLS, which is `required`, used if `offered`, or `never` used. */
  encryption: "tls" | "required" | "offered" | "never";
  checksCertificate: boolean;
  /** What the client calls itself in its greeting. */
  greeting?: string;
}

export interface Mailbox {
  name: string;
  address: string;
}

export interface MailSettings {
  server: MailServer;
  from: Mailbox;
}

export class BadMailSetting extends Error {}

const ADDRESS = /^[^\s\p{C}@<>(),;:"\\[\]]+@[\p{L}\p{M}\p{N}-]+(\.[\p{L}\p{M}\p{N}-]+)*$/u;
const ADDRESS_LENGTH = 254;

/** Exactly one address, with no name, comment, group or route. */
export function isMailAddress(text: string): boolean {
  return text.length <= ADDRESS_LENGTH && ADDRESS.test(text);
}

// They have nodemailer's names. Its other options can log the password or run a program, so the URL is not passed on.
const FLAGS = ["secure", "requireTLS", "ignoreTLS", "tls.rejectUnauthorized"];
const OPTIONS = [...FLAGS, "name"];

const URL_FORM =
  "FIELDHOUSE_SMTP_URL must look like smtp://user:password@host:587 or smtps://user:password@host:465, " +
  "with any @, /, ?, # or % in the user and the password percent-encoded.";

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw new BadMailSetting(URL_FORM);
  }
}

function readServer(text: string): MailServer {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || !/^smtps?:$/.test(url.protocol) || url.pathname.length > 1 || url.hash) {
    throw new BadMailSetting(URL_FORM);
  }
  for (const [name, value] of url.searchParams) {
    if (OPTIONS.includes(name) && (FLAGS.includes(name) ? /^(true|false)$/ : /^[\w.-]+$/).test(value)) {
      continue;
    }
    throw new BadMailSetting(
      `FIELDHOUSE_SMTP_URL takes only these options: ${FLAGS.join(", ")} (true or false), and name (a host's name).`,
    );
  }
  const flag = (name: string, fallback: boolean): boolean =>
    url.searchParams.has(name) ? url.searchParams.get(name) === "true" : fallback;
  const host = url.hostname.replace(/^\[|\]$/g, "").toLowerCase();
  // Nobody can listen in on this machine's own relay, which seldom has a valid certificate.
  const isLocal = /^(localhost|127(\.\d+){3}|::1)$/.test(host);
  const isTls = url.protocol === "smtps:" || flag("secure", url.port === "465");
  const startTls = flag("ignoreTLS", false) ? "never" : flag("requireTLS", !isLocal) ? "required" : "offered";
  return {
    host,
    port: Number(url.port || (isTls ? 465 : 587)),
    login: url.username ? { user: decoded(url.username), pass: decoded(url.password) } : undefined,
    encryption: isTls ? "tls" : startTls,
    checksCertificate: flag("tls.rejectUnauthorized", !isLocal),
    greeting: url.searchParams.get("name") ?? undefined,
  };
}

function readMailbox(text: string): Mailbox {
  const [, name = "", address = text.trim()] = /^([^<>\p{Cc}]*)<([^<>]*)>\s*$/u.exec(text) ?? [];
  if (isMailAddress(address)) return { name: name.trim().replace(/^"(.*)"$/, "$1"), address };
  throw new BadMailSetting(
    `FIELDHOUSE_MAIL_FROM must be one address, such as office@example.com or Office <office@example.com>, not ${JSON.stringify(text)}.`,
  );
}

export function readMailSettings(url?: string, from?: string): MailSettings | undefined {
  const [server, mailbox] = [url && readServer(url), from && readMailbox(from)];
  if (!server) return undefined;
  if (mailbox) return { server, from: mailbox };
  throw new BadMailSetting(
    "FIELDHOUSE_SMTP_URL is set, so FIELDHOUSE_MAIL_FROM must be too: the address that mail comes from, such as office@example.com.",
  );
}

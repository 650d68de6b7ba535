import { BlockList, isIPv6 } from "node:net";
import path from "node:path";
import { BadMailSetting, type MailSettings, readMailSettings } from "./mail-settings";

/** A fault that the person who runs Fieldhouse can fix. Its message is one plain sentence, shown alone. */
export class StartupError extends Error {}

export interface Settings {
  port: number;
  host: string;
  url: URL;
  dataDir: string;
  databaseUrl: string | undefined;
  replicaUrl: string | undefined;
  secret: string | undefined;
  adminEmail: string | undefined;
  adminPassword: string | undefined;
  language: string;
  /** Overrides the zone that is stored with the site. */
  timeZone: string | undefined;
  /** How many answer requests. Without it, the machine decides. */
  processes: number | undefined;
  querySeconds: number;
  configFile?: string;
  /** How long a `beforeSave` hook or a custom step may take. */
  hookSeconds: number;
  uploadMegabytes: number;
  trustedProxies: BlockList;
  /** The private networks that webhooks may be sent to. */
  webhookNetworks: BlockList;
  /** Without them, mail waits. */
  mail: MailSettings | undefined;
  /** Without it there are no metrics. */
  metricsToken: string | undefined;
}

function variable(name: string): string | undefined {
  return process.env[name] || undefined;
}

function checked<Value>(
  name: string,
  fallback: string,
  expected: string,
  read: (text: string) => Value,
): Value {
  const text = variable(name) ?? fallback;
  try {
    return read(text);
  } catch {
    throw new StartupError(`${name} must be ${expected}, not "${text}".`);
  }
}

function upTo(max: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > max) throw new RangeError();
    return Number(text);
  };
}

function readNetworks(text: string): BlockList {
  const networks = new BlockList();
  for (const entry of text.split(/[\s,]+/).filter(Boolean)) {
    const [, address = "", bits] = /^([^/]+)(?:\/(\d+))?$/.exec(entry) ?? [];
    const family = isIPv6(address) ? "ipv6" : "ipv4";
    if (bits === undefined) networks.addAddress(address, family);
    else networks.addSubnet(address, Number(bits), family);
  }
  return networks;
}

function networksIn(name: string): BlockList {
  return checked(name, "", "a list of addresses and networks, such as 127.0.0.1,10.0.0.0/8", readNetworks);
}

function readUrl(text: string): URL {
  const url = new URL(text);
  if (!/^https?:$/.test(url.protocol) || url.pathname !== "/") throw new RangeError();
  return url;
}

function readTimeZone(timeZone: string): string | undefined {
  if (/^[+−-]/.test(timeZone)) throw new RangeError();
  return timeZone ? new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone : undefined;
}

/** A refusal never quotes it, for its password. */
function serverUrl(name: string): string | undefined {
  const url = variable(name);
  if (url && !(/^postgres(ql)?:\/\//.test(url) && URL.canParse(url.replace("@/", "@host/")))) {
    throw new StartupError(`${name} must look like postgresql://user:password@host:5432/database.`);
  }
  return url;
}

function metricsToken(): string | undefined {
  const token = variable("FIELDHOUSE_METRICS_TOKEN");
  if (token && !/^[!-~]{16,}$/.test(token)) {
    throw new StartupError("FIELDHOUSE_METRICS_TOKEN must be at least 16 ASCII characters, with no spaces.");
  }
  return token;
}

function mailSettings(): MailSettings | undefined {
  try {
    return readMailSettings(variable("FIELDHOUSE_SMTP_URL"), variable("FIELDHOUSE_MAIL_FROM"));
  } catch (error) {
    throw error instanceof BadMailSetting ? new StartupError(error.message) : error;
  }
}

function browsableHost(host: string): string {
  if (host === "0.0.0.0" || host === "::") return "localhost";
  return host.includes(":") ? `[${host}]` : host;
}

function readSettings(): Settings {
  const port = checked("PORT", "3000", "a number from 1 to 65535", upTo(65535));
  const host = variable("FIELDHOUSE_HOST") ?? "127.0.0.1";
  const ownOrigin = `http://${browsableHost(host)}:${port}`;
  return {
    port,
    host,
    url: checked(
      "FIELDHOUSE_URL",
      ownOrigin,
      "an address with no path, such as https://office.example.com",
      readUrl,
    ),
    dataDir: path.resolve(/* turbopackIgnore: true */ variable("FIELDHOUSE_DATA_DIR") ?? ".fieldhouse"),
    databaseUrl: variable("DATABASE_URL"),
    replicaUrl: serverUrl("DATABASE_REPLICA_URL"),
    secret: variable("FIELDHOUSE_SECRET"),
    adminEmail: variable("FIELDHOUSE_ADMIN_EMAIL"),
    adminPassword: variable("FIELDHOUSE_ADMIN_PASSWORD"),
    language: checked(
      "FIELDHOUSE_LANGUAGE",
      "en",
      "a language tag such as pl",
      (tag) => new Intl.Locale(tag).baseName,
    ),
    timeZone: checked(
      "FIELDHOUSE_TIME_ZONE",
      "",
      "a time zone's name such as Europe/Warsaw, and no offset",
      readTimeZone,
    ),
    processes: checked("FIELDHOUSE_PROCESSES", "", "a number from 1 to 64", (text) =>
      text ? upTo(64)(text) : undefined,
    ),
    querySeconds: checked("FIELDHOUSE_QUERY_SECONDS", "15", "a number from 1 to 3600", upTo(3600)),
    configFile: variable("FIELDHOUSE_CONFIG"),
    hookSeconds: checked("FIELDHOUSE_HOOK_SECONDS", "10", "a number from 1 to 600", upTo(600)),
    uploadMegabytes: checked("FIELDHOUSE_UPLOAD_MEGABYTES", "100", "a number from 1 to 5000", upTo(5000)),
    trustedProxies: networksIn("FIELDHOUSE_TRUSTED_PROXIES"),
    webhookNetworks: networksIn("FIELDHOUSE_WEBHOOK_ALLOW"),
    mail: mailSettings(),
    metricsToken: metricsToken(),
  };
}

/** The URLs of the other servers, by their names in lower case. */
export function linkUrls(): Map<string, string> {
  const links = Object.keys(process.env).flatMap((name): [string, string][] => {
    const link = /^FIELDHOUSE_LINK_(\w{1,40})$/.exec(name)?.[1];
    const url = link && serverUrl(name);
    return link && url ? [[link.toLowerCase(), url]] : [];
  });
  return new Map(links);
}

let cached: Settings | undefined;

export function settings(): Settings {
  return (cached ??= readSettings());
}

/** Fills in settings found at start-up. They go through the environment, which Next's bundles read too. */
export function provideSettings(variables: Record<string, string>): void {
  Object.assign(process.env, variables);
  cached = undefined;
}

import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import type { ConnectionOptions } from "node:tls";
import pg from "pg";

/**
 * The TLS parameters of a database's URL, with libpq's meanings. `pg` has others, and no way to fall back.
 * https://www.postgresql.org/docs/current/libpq-ssl.html
 */

const MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];

const PARAMETERS = [
  "ssl",
  "sslmode",
  "sslrootcert",
  "sslcrl",
  "sslcert",
  "sslkey",
  "sslpassword",
  "sslnegotiation",
];

type Parameters = Record<string, string | undefined>;

function readFile(name: string, file: string | undefined): string | undefined {
  try {
    return file && readFileSync(/* turbopackIgnore: true */ file, "utf8");
  } catch (error) {
    throw new Error(`${name} names a file that cannot be read (${(error as Error).message})`);
  }
}

function modeOf({ sslmode, ssl, sslrootcert, sslnegotiation }: Parameters): string {
  // `no-verify` is pg's own word for it.
  if (sslmode) return sslmode === "no-verify" ? "require" : sslmode;
  if (sslrootcert === "system") return "verify-full";
  // Whoever names an authority expects it to be checked.
  return sslrootcert || sslnegotiation === "direct" || ssl === "true" || ssl === "1" ? "require" : "prefer";
}

function rootCertificate({ sslrootcert }: Parameters): string | undefined {
  if (sslrootcert === "system") return undefined;
  const usual = path.join(/* turbopackIgnore: true */ homedir(), ".postgresql", "root.crt");
  return readFile("sslrootcert", sslrootcert ?? (existsSync(usual) ? usual : undefined));
}

/** The ways to connect, in the order in which they are tried. False is plain text. */
function waysOf(given: Parameters): (ConnectionOptions | false)[] {
  const mode = modeOf(given);
  if (!MODES.includes(mode)) throw new Error(`sslmode must be one of ${MODES.join(", ")}`);
  if (given.sslrootcert === "system" && mode !== "verify-full") {
    throw new Error("sslrootcert=system needs sslmode=verify-full");
  }
  if (mode === "disable") return [false];
  const own = {
    cert: readFile("sslcert", given.sslcert),
    key: readFile("sslkey", given.sslkey),
    passphrase: given.sslpassword,
  };
  const unverified = { ...own, rejectUnauthorized: false };
  if (mode === "allow") return [false, unverified];
  if (mode === "prefer") return [unverified, false];

  const verified = {
    ...own,
    ca: rootCertificate(given),
    crl: readFile("sslcrl", given.sslcrl),
    rejectUnauthorized: true,
  };
  if (mode === "verify-full") return [verified];
  if (verified.ca !== undefined) return [{ ...verified, checkServerIdentity: () => undefined }];
  if (mode === "verify-ca") throw new Error("sslmode=verify-ca needs sslrootcert");
  return [unverified];
}

/** `pg` would let the URL's own parameters override its `ssl` option. */
export function withoutTls(url: string): string {
  return url.replace(/(?<=\?).*/s, (query) =>
    query
      .split("&")
      .filter((pair) => !PARAMETERS.includes(pair.replace(/=.*/s, "")))
      .join("&"),
  );
}

/** One configuration for each way to connect, in order. It throws if the parameters make no sense. */
export function connectionConfigs(url: string): pg.ClientConfig[] {
  const parameters = new URLSearchParams(/\?.*/s.exec(url)?.[0]);
  const given: Parameters = {};
  for (const name of PARAMETERS) {
    given[name] = parameters.getAll(name).at(-1) || process.env[`PG${name.toUpperCase()}`] || undefined;
  }
  const connectionString = withoutTls(url);
  const isSocket = new pg.Client({ connectionString }).host.startsWith("/");
  const sslnegotiation = given.sslnegotiation as pg.ClientConfig["sslnegotiation"];
  return isSocket
    ? [{ connectionString, ssl: false }]
    : waysOf(given).map((ssl) => ({ connectionString, ssl, sslnegotiation }));
}

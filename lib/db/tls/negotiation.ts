import pg from "pg";
import { connectionConfigs } from "./options";

/**
 * Under `sslmode=prefer` and `allow`, a connection that is refused is tried the other way. A `pg` client connects only
 * once, so the one that was refused leaves a note for the next.
 */

// After this the first way is tried again, so that a server which has gained TLS is noticed.
const NOTE_MS = 60_000;

const secondWayUntil = new Map<string, number>();
const worthRetrying = new WeakSet<Error>();

const NO_TLS = "The server does not support SSL connections";

/** The server has no TLS, the handshake failed, or `pg_hba.conf` does not take this kind of connection. */
function isWrongWay({ message, code = "" }: NodeJS.ErrnoException): boolean {
  return message === NO_TLS || code === "28000" || /^(ERR_SSL_|EPROTO)/.test(code);
}

type Connected = (error?: Error) => void;

class NegotiatingClient extends pg.Client {
  private readonly way: { url: string; isSecond: boolean; hasOther: boolean; mistake?: Error };

  constructor(config: pg.ClientConfig) {
    const url = config.connectionString ?? "";
    let [configs, mistake]: [pg.ClientConfig[], Error?] = [[]];
    try {
      configs = connectionConfigs(url);
    } catch (error) {
      // A pool makes clients where nothing would catch this.
      mistake = error as Error;
    }
    const isSecond = configs.length > 1 && (secondWayUntil.get(url) ?? 0) > Date.now();
    super(mistake ? {} : { ...config, ...configs[Number(isSecond)] });
    this.way = { url, isSecond, hasOther: configs.length > 1, mistake };
  }

  override connect(): Promise<pg.Client>;
  override connect(callback: Connected): void;
  override connect(callback?: Connected): Promise<pg.Client> | void {
    const { url, isSecond, hasOther, mistake } = this.way;
    const connected = (mistake ? Promise.reject(mistake) : super.connect()).catch((error: Error) => {
      if (hasOther && isWrongWay(error)) {
        secondWayUntil.set(url, isSecond ? 0 : Date.now() + NOTE_MS);
        worthRetrying.add(error);
      }
      throw error;
    });
    if (!callback) return connected;
    connected.then(() => callback(), callback);
  }
}

function eitherWay<Result>(attempt: () => Promise<Result>): Promise<Result> {
  return attempt().catch((first: Error) => {
    if (!worthRetrying.delete(first)) throw first;
    return attempt().catch((second: Error) => Promise.reject(second.message === NO_TLS ? first : second));
  });
}

/** A connection outside any pool. If it is lost, its next query fails. */
export function openClient(config: pg.ClientConfig): Promise<pg.Client> {
  return eitherWay(() => {
    const client = new NegotiatingClient(config).on("error", () => undefined);
    return client.connect().catch((error: unknown) => {
      void client.end();
      throw error;
    });
  });
}

type Lent = (error: Error | undefined, client: pg.PoolClient | undefined, release: () => void) => void;

export class NegotiatingPool extends pg.Pool {
  constructor(config: pg.PoolConfig) {
    super({ ...config, Client: NegotiatingClient as unknown as pg.PoolConfig["Client"] });
  }

  /** Subclasses change this, and get both forms of `connect`. */
  protected lend(): Promise<pg.PoolClient> {
    return eitherWay(() => super.connect());
  }

  override connect(): Promise<pg.PoolClient>;
  override connect(callback: Lent): void;
  override connect(callback?: Lent): Promise<pg.PoolClient> | void {
    if (!callback) return this.lend();
    this.lend().then(
      (client) => callback(undefined, client, client.release),
      (error) => callback(error, undefined, () => undefined),
    );
  }
}

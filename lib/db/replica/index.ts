import { log } from "../../log";
import { settings } from "../../settings";
import { overrun, withoutAllowance } from "../allowance";
import { database, type Db } from "../client";
import { errorText } from "../errors";
import { linkObjectName } from "../link-watch";
import { isOutage } from "../outages";
import type { Snapshot } from "../snapshot";
import { type Sql, sql } from "../sql";
import { Connections } from "./connections";
import { primaryPosition, catchesUp } from "./position";

/**
 * The replica is read only once it has all that the primary had committed when the read began. So nobody ever sees
 * stale records, whoever wrote them and through whichever instance, and nothing need be remembered about a user.
 */

const CATCH_UP_MS = 100;
const TRIAL_MS = 1_000;

/** Only the primary is known to reach the linked servers. */
const readsLink = (query: Sql): boolean => query.text.includes(linkObjectName(""));

function readingBy(db: Db, read: (query: Sql) => Promise<unknown>): Db {
  const queryRaw = (query: Sql | TemplateStringsArray, ...values: unknown[]): Promise<unknown> =>
    read("raw" in query ? sql(query, ...values) : query);
  return new Proxy(db, {
    get: (target, name) => (name === "$queryRaw" ? queryRaw : Reflect.get(target, name)),
  });
}

class Replica {
  private connections?: Connections;
  /** After a failure, requests skip the replica while it is probed in the background, until it recovers. */
  private isSetAside = false;
  private trial?: Promise<void>;
  private triedAt = -Infinity;
  private complaint?: string;

  constructor(private readonly url: string) {}

  async reader(): Promise<Db | undefined> {
    const connections = await this.caughtUp();
    return connections && readingBy(database(), (query) => this.read(connections, query));
  }

  async snapshot<Result>(work: (snapshot: Snapshot) => Promise<Result>): Promise<Result | undefined> {
    const connections = await this.caughtUp();
    return connections
      ?.snapshot(({ db, releaseLocks }) => {
        const read = (query: Sql): Promise<unknown> =>
          readsLink(query) ? Promise.reject(new Error("It reads a linked server.")) : db.$queryRaw(query);
        return work({ db: readingBy(db, read), releaseLocks });
      })
      .catch((error: unknown) => {
        if (overrun(error)) throw error;
        if (connections.isClosed || isOutage(error)) this.setAside(error);
        return undefined;
      });
  }

  async close(): Promise<void> {
    await this.trial;
    this.connections?.close();
  }

  private async caughtUp(): Promise<Connections | undefined> {
    if (this.isSetAside) return void this.tryAgain();
    const position = await primaryPosition();
    const connections = this.connected();
    const isThere = await catchesUp(connections, position, CATCH_UP_MS).catch((error) =>
      this.setAside(error),
    );
    return isThere ? connections : void (this.isSetAside = true);
  }

  private connected(): Connections {
    if (!this.connections || this.connections.isClosed) this.connections = new Connections(this.url);
    return this.connections;
  }

  /** The primary answers whatever a replica cannot: after a conflict with recovery, or about an unlogged table. */
  private async read(connections: Connections, query: Sql): Promise<unknown> {
    if (!connections.isClosed && !readsLink(query)) {
      try {
        return await connections.read(query);
      } catch (error) {
        if (overrun(error)) throw error;
        if (connections.isClosed || isOutage(error)) this.setAside(error);
      }
    }
    return database().$queryRaw(query);
  }

  private setAside(error: unknown): void {
    const reason = errorText(error);
    if (reason !== this.complaint) log.warn({ reason }, "The primary takes over from the replica");
    this.isSetAside = true;
    this.complaint = reason;
  }

  private tryAgain(): void {
    if (this.trial || performance.now() - this.triedAt < TRIAL_MS) return;
    this.triedAt = performance.now();
    this.trial = withoutAllowance(() => this.readmit())
      .catch((error: unknown) => this.setAside(error))
      .finally(() => (this.trial = undefined));
  }

  private async readmit(): Promise<void> {
    const position = await primaryPosition({ nudging: true });
    if (!(await catchesUp(this.connected(), position, TRIAL_MS))) {
      throw new Error("It is more than a second behind.");
    }
    if (this.complaint !== undefined) log.info("The replica is in use again");
    this.isSetAside = false;
    this.complaint = undefined;
  }
}

// Next loads this module once for each bundle.
const shared = globalThis as { fieldhouseReplica?: Replica };

function replica(): Replica | undefined {
  const { replicaUrl } = settings();
  return replicaUrl ? (shared.fieldhouseReplica ??= new Replica(replicaUrl)) : undefined;
}

/** Sends a reader's queries to the replica, if there is one and it is up to date. It is not for a transaction. */
export async function withReplica<Reader extends { db: Db }>(reader: Reader): Promise<Reader> {
  const db = await replica()?.reader();
  return db ? { ...reader, db } : reader;
}

/** Runs reads in one snapshot of the replica. Undefined if it is not there, lags or fails: then ask the primary. */
export async function replicaSnapshot<Result>(
  work: (snapshot: Snapshot) => Promise<Result>,
): Promise<Result | undefined> {
  return replica()?.snapshot(work);
}

export async function disconnectReplica(): Promise<void> {
  const open = shared.fieldhouseReplica;
  shared.fieldhouseReplica = undefined;
  await open?.close();
}

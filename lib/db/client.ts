import { PrismaPg } from "@prisma/adapter-pg";
import type pg from "pg";
import { limits } from "../limits";
import { log } from "../log";
import { withRequestId } from "../request-id";
import { provideSettings, settings } from "../settings";
import { KEEP_ALIVE } from "./connect";
import { FairPool } from "./fair-pool";
import type { Prisma, PrismaClient as Client } from "./generated/client";
import { watchLinks } from "./link-watch";
import { PrismaClient } from "./prisma";
import { requestTransaction } from "./request-transaction";
import { setUpSession } from "./session";
import type { NegotiatingPool } from "./tls/negotiation";

/** The database, or one transaction on it. */
export type Db = Prisma.TransactionClient;

// Next loads this module once for each bundle. They share the pool, and the client, which is costly to make and to keep.
const shared = globalThis as { fieldhousePool?: pg.Pool; fieldhouseClient?: Client };

export function createPool(Pool: typeof NegotiatingPool, config: pg.PoolConfig = {}): pg.Pool {
  const { databaseUrl } = settings();
  if (!databaseUrl) throw new Error("The database has not been opened. Start Fieldhouse with `npm start`.");
  const created = new Pool({
    connectionString: databaseUrl,
    application_name: "fieldhouse",
    max: limits.connections,
    connectionTimeoutMillis: 30_000,
    // People pause for longer than the default ten seconds, and a new connection must sign in and fill its caches.
    idleTimeoutMillis: 300_000,
    ...KEEP_ALIVE,
    onConnect: setUpSession,
    ...config,
  });
  // A connection that is lost while in use also fails its query, which is where that is handled.
  created.on("connect", (connection) => connection.on("error", () => undefined));
  created.on("connect", (connection) => watchLinks(connection as unknown as pg.Client));
  // A socket keeps the context of the request that opened it, which is long over.
  return created.on("error", (error) =>
    withRequestId(undefined, () => log.warn({ reason: error.message }, "Lost an idle database connection")),
  );
}

export function pool(): pg.Pool {
  return (shared.fieldhousePool ??= createPool(FairPool));
}

export function clientOn(connections: pg.Pool): Client {
  return new PrismaClient({ adapter: new PrismaPg(connections) });
}

export function prismaClient(): Client {
  return (shared.fieldhouseClient ??= clientOn(pool()));
}

/** A request whose commit is waiting for its answer sees what it has written. */
export function database(): Db {
  return requestTransaction()?.open ?? prismaClient();
}

/** Points this process at the same database under a new address. Everything that holds the pool follows. */
export function relocate(url: string): void {
  provideSettings({ DATABASE_URL: url });
  if (shared.fieldhousePool) shared.fieldhousePool.options.connectionString = url;
}

export async function disconnect(): Promise<void> {
  await shared.fieldhouseClient?.$disconnect();
  await shared.fieldhousePool?.end();
  shared.fieldhouseClient = shared.fieldhousePool = undefined;
}

/** Replaces a pool that a late timer of a site which this process had open before may have made for its database. */
export async function openPool(): Promise<void> {
  if (pool().options.connectionString === settings().databaseUrl) return;
  await disconnect();
  pool();
}

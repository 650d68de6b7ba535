import { setTimeout } from "node:timers/promises";
import pg from "pg";
import { linkUrls, settings } from "../settings";
import { connect } from "./connect";
import { backendId, isPooled } from "./session";
import { cancelQuery } from "./time-limit";
import { openClient } from "./tls/negotiation";

/**
 * postgres_fdw waits for ever for a server that takes connections and says nothing, and from PostgreSQL 16 it
 * ignores `connect_timeout`. A time limit would also end honest, long queries. So while a query that reads a link
 * is under way, the other server is asked now and then whether it is there.
 */

const PAUSE_MS = 1_000;

export const LINK_TIMEOUT_MS = 2_500;

/** The name of a link's foreign server, and of the schema that has its foreign tables. */
export function linkObjectName(link: string): string {
  return `fieldhouse_link_${link}`;
}

async function probe(connectionString: string): Promise<boolean> {
  try {
    void (await openClient({ connectionString, connectionTimeoutMillis: LINK_TIMEOUT_MS })).end();
    return true;
  } catch (error) {
    // Even a refusal shows that somebody is there.
    return (error as pg.DatabaseError).severity !== undefined;
  }
}

const probes = new Map<string, Promise<boolean>>();

function isAnswering(url: string): Promise<boolean> {
  const running = probes.get(url) ?? probe(url).finally(() => probes.delete(url));
  probes.set(url, running);
  return running;
}

async function giveUp(client: pg.Client, link: string): Promise<void> {
  const message = `The server "${linkObjectName(link)}" is not answering.`;
  const { stream } = client.connection;
  // The backend is busy waiting, and would not notice that its client has gone. A pooler hides which one it is.
  if (isPooled(client)) {
    stream.pause();
    await cancelQuery(client);
  }
  stream.destroy(Object.assign(new Error(message), { code: "08006", severity: "FATAL" }));
  if (isPooled(client)) return;
  const other = await connect(settings().databaseUrl ?? "");
  await other.query("SELECT pg_terminate_backend($1)", [backendId(client)]).finally(() => other.end());
}

async function watch(
  client: pg.Client,
  links: [link: string, url: string][],
  done: AbortSignal,
): Promise<void> {
  for (;;) {
    await setTimeout(PAUSE_MS, undefined, { signal: done });
    for (const [link, url] of links) {
      if (!(await isAnswering(url)) && !done.aborted) return giveUp(client, link);
    }
  }
}

/** Makes a connection fail, and name the link, when a query of its own waits for a server that does not answer. */
export function watchLinks(client: pg.Client): void {
  const query = (...args: unknown[]): unknown => {
    const [first] = args as [string | { text?: string }];
    const text = typeof first === "string" ? first : (first.text ?? "");
    const links = text.includes(linkObjectName(""))
      ? [...linkUrls()].filter(([link]) => text.includes(`${linkObjectName(link)}.`))
      : [];
    if (links.length > 0) {
      const done = new AbortController();
      const stop = (): void => {
        client.off("drain", stop).off("end", stop);
        done.abort();
      };
      client.on("drain", stop).on("end", stop);
      watch(client, links, done.signal).catch(() => undefined);
    }
    return Reflect.apply(pg.Client.prototype.query, client, args);
  };
  Object.assign(client, { query });
}

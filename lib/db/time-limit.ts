import net from "node:net";
import type pg from "pg";
import { log } from "../log";

/**
 * The clock runs here, and a late query is stopped with the protocol's cancel request. `statement_timeout` would
 * cost a round trip for each query, or be state of the session, which PgBouncer hands on to other clients.
 */

const CANCEL_REQUEST = 80_877_102;

/** Resolves once the request has been taken, or has failed. */
export function cancelQuery(client: pg.Client): Promise<void> {
  const { host, port, processID, secretKey } = client as pg.Client & { processID: number; secretKey: number };
  const message = Buffer.alloc(16);
  for (const [index, part] of [message.length, CANCEL_REQUEST, processID, secretKey].entries()) {
    message.writeInt32BE(part, 4 * index);
  }
  const socket = host.startsWith("/") ? net.connect(`${host}/.s.PGSQL.${port}`) : net.connect(port, host);
  socket.on("error", ({ message: reason }) => log.warn({ reason }, "A late query could not be cancelled"));
  // PgBouncer drops a request whose sender has hung up, so closing is left to the server.
  socket.setTimeout(10_000, () => socket.destroy()).resume();
  socket.write(message);
  return new Promise((resolve) => socket.once("close", () => resolve()));
}

/** Limits each query on a connection. The returned function stops that, and says whether any query timed out. */
export function limitTime(client: pg.Client, limitMs: number): () => boolean {
  const { query } = client;
  let timer: NodeJS.Timeout | undefined;
  let wasLate = false;
  const cancel = (): void => {
    wasLate = true;
    void cancelQuery(client);
  };
  const rest = (): void => {
    clearInterval(timer);
    timer = undefined;
  };
  const timedQuery = (...args: unknown[]): unknown => {
    // It repeats, because the server ignores a request that arrives between two statements.
    timer ??= setInterval(cancel, limitMs).unref();
    return Reflect.apply(query, client, args);
  };
  Object.assign(client.on("drain", rest), { query: timedQuery });
  return () => {
    rest();
    Object.assign(client.off("drain", rest), { query });
    return wasLate;
  };
}

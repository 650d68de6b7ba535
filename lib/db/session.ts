import type pg from "pg";
import { log } from "../log";
import { StartupError } from "../settings";

/** What Fieldhouse sets on its connections. Behind a pooler, a session is not ours from one transaction to the next. */

// The server then frees the locks of an instance whose machine has gone within a minute, rather than two hours.
const PROBES =
  "('tcp_keepalives_idle', '30'), ('tcp_keepalives_interval', '10'), ('tcp_keepalives_count', '3')";

/** Limits that a server sets for everyday queries must not cut a long transaction short. Not every version has all. */
export const LIFT_TIME_LIMITS = `
  SELECT set_config(name, '0', true) FROM pg_settings
  WHERE name IN ('statement_timeout', 'lock_timeout', 'transaction_timeout', 'idle_in_transaction_session_timeout')`;

/** Begins a transaction that is only to hold a lock. It keeps no snapshot, so vacuums and index builds pass it by. */
export const BEGIN_IDLE = `BEGIN ISOLATION LEVEL READ COMMITTED; ${LIFT_TIME_LIMITS};
  SELECT set_config(name, value, true) FROM (VALUES ${PROBES}) wanted (name, value)`;

const pooledClients = new WeakSet<pg.ClientBase>();

export function backendId(client: pg.ClientBase): number {
  return Number(Reflect.get(client, "processID"));
}

/** A pooler makes up the process id that it tells its client. */
function isOwnSession(client: pg.ClientBase): string {
  return `pg_backend_pid() = ${backendId(client)}`;
}

/**
 * Prisma misreads timestamps in any other zone, and compiling a page's query costs more than running it. PgBouncer
 * carries the first two settings from session to session. The others it would leave behind for its other clients.
 */
export async function setUpSession(client: pg.ClientBase): Promise<void> {
  const results = await client.query(`SET TimeZone = 'UTC'; SET DateStyle = 'ISO';
    SELECT set_config(name, value, false) FROM (VALUES ('jit', 'off'), ('extra_float_digits', '1'), ${PROBES}) wanted (name, value)
    WHERE ${isOwnSession(client)}`);
  if ([results].flat().at(-1)?.rowCount === 0) pooledClients.add(client);
}

export function isPooled(client: pg.ClientBase): boolean {
  return pooledClients.has(client);
}

/** Behind a pooler, checks that the role has by itself what `setUpSession` cannot give it. */
export async function checkPooledSession(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ alter: string; compiles: boolean; rounds: boolean }>(`
    SELECT format('ALTER ROLE %I IN DATABASE %I SET', session_user, current_database()) AS alter,
      current_setting('jit')::boolean AS compiles, current_setting('extra_float_digits')::int < 1 AS rounds
    WHERE NOT ${isOwnSession(client)}`);
  const [pooled] = rows;
  if (pooled?.rounds) {
    throw new StartupError(
      `Behind a pooler this server would round floating-point numbers, so run "${pooled.alter} extra_float_digits = 1" and have the pooler reconnect.`,
    );
  }
  if (pooled?.compiles) {
    log.warn({ remedy: `${pooled.alter} jit = off` }, "Behind a pooler JIT stays on, and slows large lists");
  }
}

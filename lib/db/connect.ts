import pg from "pg";
import { StartupError } from "../settings";
import { openClient } from "./tls/negotiation";
import { connectionConfigs } from "./tls/options";

/** Without TCP keep-alives, a connection would wait for ever for a server whose machine has crashed. */
export const KEEP_ALIVE = { keepAlive: true, keepAliveInitialDelayMillis: 10_000 };

/** One connection outside the pool. A failure names the server and the cause, and never the password. */
export async function connect(url: string): Promise<pg.Client> {
  if (!/^postgres(ql)?:\/\//.test(url)) {
    throw new StartupError("DATABASE_URL must look like postgresql://user:password@host:5432/database.");
  }
  let place = "DATABASE_URL";
  try {
    const { host, port } = new pg.Client(connectionConfigs(url)[0]);
    place = `${host}:${port}`;
    return await openClient({ connectionString: url, connectionTimeoutMillis: 10_000, ...KEEP_ALIVE });
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new StartupError(`Could not connect to the database at ${place}: ${message || code}.`);
  }
}

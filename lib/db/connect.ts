import pg from "pg";
import { StartupError } from "../settings";

/** Without TCP keep-alives, a connection would wait for ever for a server whose machine has crashed. */
export const KEEP_ALIVE = { keepAlive: true, keepAliveInitialDelayMillis: 10_000 };

/** One connection outside the pool. A failure names the server and the cause, and never the password. */
export async function connect(url: string): Promise<pg.Client> {
  if (!/^postgres(ql)?:\/\//.test(url)) {
    throw new StartupError("DATABASE_URL must look like postgresql://user:password@host:5432/database.");
  }
  let place = "DATABASE_URL";
  try {
    const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000, ...KEEP_ALIVE });
    place = `${client.host}:${client.port}`;
    // A lost connection also fails the next query, which is where it is handled.
    client.on("error", () => undefined);
    await client.connect();
    return client;
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new StartupError(`Could not connect to the database at ${place}: ${message || code}.`);
  }
}

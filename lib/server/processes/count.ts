import { availableParallelism, totalmem } from "node:os";
import { database } from "../../db/client";
import { limits } from "../../limits";
import { settings } from "../../settings";

const MOST_BY_DEFAULT = 4;
const BYTES_EACH = 500 * 2 ** 20;
// Its pool, and a few of its own.
const CONNECTIONS_EACH = limits.connections + 3;
// The background process takes a share, and so do the parent and PostgreSQL together.
const OTHER_SHARES = 2;

export interface Resources {
  cores: number;
  bytes: number;
  connections: number;
}

/** One for each core, as far as the memory and the database allow. */
export function fittingProcesses({ cores, bytes, connections }: Resources): number {
  const shares = Math.floor(Math.min(bytes / BYTES_EACH, connections / CONNECTIONS_EACH));
  return Math.max(1, Math.min(cores, shares - OTHER_SHARES, MOST_BY_DEFAULT));
}

async function resources(): Promise<Resources> {
  const [{ connections }] = await database().$queryRaw<[{ connections: number }]>`
    SELECT current_setting('max_connections')::int AS connections`;
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return { cores: availableParallelism(), bytes, connections };
}

/** How many processes answer requests. */
export async function webProcessCount(): Promise<number> {
  return settings().processes ?? fittingProcesses(await resources());
}

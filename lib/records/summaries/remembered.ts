import { createHash } from "node:crypto";
import { LRUCache } from "lru-cache";
import { database } from "../../db/client";
import { withReplica } from "../../db/replica";
import { requestTransaction } from "../../db/request-transaction";
import type { Sql } from "../../db/sql";
import { KEPT_MINUTES, type Position, readPositions } from "../../events/model-changes";
import { type Model, rootId } from "../../models/definitions";
import type { Context } from "../../query/context";
import type { Row } from "../../query/projection";
import { settings } from "../../settings";

/**
 * A summary of a large model is remembered until a model that it read is written. It is remembered by its SQL, which holds
 * the reader's grants and time zone, so two users share figures only if they would get the same.
 */

interface Entry {
  /** They may still be on their way, so that those who ask meanwhile wait for the same query. */
  rows: Promise<Row[]>;
  /** The rows hold every write up to here. */
  position: Position;
  characters: number;
}

const MAX_CHARACTERS = 8_000_000;

// Next loads this module once for each bundle.
const shared = globalThis as { fieldhouseSummaries?: LRUCache<string, Entry> };
const entries = (shared.fieldhouseSummaries ??= new LRUCache({
  max: 1_000,
  maxSize: MAX_CHARACTERS,
  sizeCalculation: ({ characters }) => characters,
  // An entry that goes unchecked for longer could miss a write that the log has since forgotten.
  ttl: (KEPT_MINUTES - 1) * 60_000,
  // The default clock stops while the machine sleeps.
  perf: { now: () => Date.now() },
  ttlResolution: 0,
}));

/** The clock and other programs change an answer with no write of ours, and an open transaction may be rolled back. */
function isWorthRemembering({ asOf, survey }: Context, models: Model[], query: Sql): boolean {
  if (asOf || requestTransaction() || query.text.includes("now()")) return false;
  return !models.some(({ table }) => table) && models.some((model) => survey?.largeModels.has(rootId(model)));
}

/** The entry, if no write has made it stale, and the present position. */
async function lookUp(key: string, models: Model[]): Promise<{ fresh?: Entry; position: Position }> {
  const check = async (known?: Entry) => {
    const [{ position, hasChanged }] = (await readPositions([
      { models: models.map(rootId), since: known?.position },
    ])) as [{ position: Position; hasChanged: boolean }];
    return { fresh: hasChanged ? undefined : known, position };
  };
  const known = entries.get(key);
  const found = await check(known);
  // Someone else may have begun to read the rows while we asked.
  const latest = entries.get(key);
  return found.fresh || latest?.rows === known?.rows ? found : check(latest);
}

async function readAndRemember(key: string, position: Position, query: Sql): Promise<Row[]> {
  // The replica is chosen only now, so that it has every write up to that position.
  const rows = withReplica({ db: database() }).then(({ db }) => db.$queryRaw<Row[]>(query));
  const isKept = (): boolean => entries.peek(key)?.rows === rows;
  entries.set(key, { rows, position, characters: 1 });
  try {
    const characters = JSON.stringify(await rows).length;
    if (isKept()) entries.set(key, { rows, position, characters }, { noUpdateTTL: true });
    return await rows;
  } catch (error) {
    if (isKept()) entries.delete(key);
    throw error;
  }
}

async function readRemembered({ catalog }: Context, models: Model[], query: Sql): Promise<Row[]> {
  const key = createHash("sha256")
    .update(JSON.stringify([settings().databaseUrl, catalog.version, query.text, query.values]))
    .digest("base64");
  const { fresh, position } = await lookUp(key, models);
  if (!fresh) return readAndRemember(key, position, query);
  const kept = entries.peek(key);
  if (kept?.rows === fresh.rows) entries.set(key, { ...kept, position });
  // The query may fail for a reason that is only its first reader's, such as their share of connections.
  return fresh.rows.catch(() => readAndRemember(key, position, query));
}

/** Compile the query in the context that this gives, which notes the models that it reads. */
export function remembering(context: Context): { context: Context; read(query: Sql): Promise<Row[]> } {
  const models: Model[] = [];
  return {
    context: { ...context, onRead: (model) => void models.push(model) },
    read: (query) =>
      isWorthRemembering(context, models, query)
        ? readRemembered(context, models, query)
        : context.db.$queryRaw(query),
  };
}

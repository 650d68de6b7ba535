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
  rows: Row[];
  /** The rows hold every write up to here. */
  position: Position;
}

const MAX_CHARACTERS = 8_000_000;

// Next loads this module once for each bundle.
const shared = globalThis as { fieldhouseSummaries?: LRUCache<string, Entry> };
const entries = (shared.fieldhouseSummaries ??= new LRUCache({
  max: 1_000,
  maxSize: MAX_CHARACTERS,
  sizeCalculation: ({ rows }) => JSON.stringify(rows).length,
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

async function readRemembered({ catalog }: Context, models: Model[], query: Sql): Promise<Row[]> {
  const key = createHash("sha256")
    .update(JSON.stringify([settings().databaseUrl, catalog.version, query.text, query.values]))
    .digest("base64");
  const known = entries.get(key);
  const [{ position, hasChanged }] = (await readPositions([
    { models: models.map(rootId), since: known?.position },
  ])) as [{ position: Position; hasChanged: boolean }];
  // The replica is chosen only now, so that it has every write up to that position.
  const read = async (): Promise<Row[]> => (await withReplica({ db: database() })).db.$queryRaw(query);
  const rows = known && !hasChanged ? known.rows : await read();
  entries.set(key, { rows, position });
  return rows;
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

import type { Db } from "../../db/client";
import { type Sql, sql } from "../../db/sql";
import type { AutomationEvent, Trigger } from "../../models/automations";

/**
 * What one operation has made due: a row for each automation and record, however often the record is written. It is a
 * table so that memory stays flat, and so that a savepoint's rollback takes its rows back too.
 */

export type WriteEvent = Exclude<AutomationEvent, "match">;

/** The automations that led to a change. A user's own has none. */
export interface Chain {
  depth: number;
  automations: number[];
}

export interface Due {
  id: string;
  /** Null if only the condition of a `match` needs another look. */
  event: WriteEvent | null;
  /** What it has fired on in this operation, if it has. */
  fired: Trigger | null;
  /** The values that `$old` has if it fires again. */
  seen: Record<string, string | null> | null;
  chain: number[];
}

const BATCH = 500;

export class Queue {
  constructor(
    private readonly db: Db,
    private readonly operation: string,
    private readonly automation: number,
  ) {}

  private get isOwn(): Sql {
    return sql`operation = ${this.operation}::uuid AND automation = ${this.automation}::int`;
  }

  /** Unless `firesAgain`, an update of a record that it has already fired for is passed over. */
  async add(events: Map<string, WriteEvent | null>, chain: Chain, firesAgain: boolean): Promise<void> {
    if (events.size === 0) return;
    await this.db.$executeRaw`
      INSERT INTO fieldhouse.pending_run AS due (operation, automation, depth, chain, record, event)
      SELECT ${this.operation}::uuid, ${this.automation}::int, ${chain.depth}::int, ${chain.automations}::int[],
        record, nullif(event, '')
      FROM unnest(${[...events.keys()]}::text[], ${[...events.values()].map((event) => event ?? "")}::text[]) given (record, event)
      ON CONFLICT (operation, automation, record) DO UPDATE SET
        event = CASE WHEN excluded.event IS NULL OR (due.event, excluded.event) = ('create', 'update')
          THEN due.event ELSE excluded.event END,
        depth = CASE WHEN due.is_waiting THEN due.depth ELSE excluded.depth END,
        chain = CASE WHEN due.is_waiting
          THEN due.chain || ARRAY(SELECT link FROM unnest(excluded.chain) link WHERE link <> ALL (due.chain))
          ELSE excluded.chain END,
        is_waiting = true
      WHERE ${firesAgain}::boolean OR due.fired IS NULL OR excluded.event IS DISTINCT FROM 'update'`;
  }

  waiting(depth: number): AsyncGenerator<Due[]> {
    return this.batches(sql`is_waiting AND depth = ${depth}::int`);
  }

  fired(): AsyncGenerator<Due[]> {
    return this.batches(sql`fired IS NOT NULL`);
  }

  /** Records have had their turn. A record's event is used up if it fires, and kept for another turn if not. */
  async take(ids: string[], fired: Map<string, Trigger>): Promise<void> {
    await this.update(
      ids.map((record) => ({ record, fired: fired.get(record) })),
      sql`is_waiting = false, fired = coalesce(excluded.fired, due.fired),
        event = CASE WHEN excluded.fired IS NULL THEN due.event END`,
    );
  }

  async remember(seen: Map<string, Due["seen"]>): Promise<void> {
    await this.update(
      [...seen].map(([record, values]) => ({ record, seen: values })),
      sql`seen = excluded.seen`,
    );
  }

  /**
   * The rows are all there, but only an upsert is sure to find them by their key. The statistics take this table for
   * empty, so an UPDATE would go through the whole queue for each batch.
   */
  private async update(rows: ({ record: string } & Partial<Due>)[], assignments: Sql): Promise<void> {
    await this.db.$executeRaw`
      INSERT INTO fieldhouse.pending_run AS due (operation, automation, depth, record, fired, seen)
      SELECT ${this.operation}::uuid, ${this.automation}::int, 0, *
      FROM json_to_recordset(${JSON.stringify(rows)}::json) AS given (record text, fired text, seen jsonb)
      ON CONFLICT (operation, automation, record) DO UPDATE SET ${assignments}`;
  }

  private async *batches(isWanted: Sql): AsyncGenerator<Due[]> {
    for (let after = "0"; ;) {
      const rows = await this.db.$queryRaw<(Due & { position: string })[]>`
        SELECT record AS id, place::text AS position, event, fired, seen, to_json(chain) AS chain FROM fieldhouse.pending_run
        WHERE ${this.isOwn} AND place > ${after}::bigint AND ${isWanted} ORDER BY place LIMIT ${BATCH}::int`;
      if (rows.length > 0) yield rows;
      const last = rows[BATCH - 1];
      if (!last) return;
      after = last.position;
    }
  }
}

export async function clearQueue(db: Db, operation: string): Promise<void> {
  await db.$executeRaw`DELETE FROM fieldhouse.pending_run WHERE operation = ${operation}::uuid`;
}

import pg from "pg";
import { vi } from "vitest";

/** Counts the work that PostgreSQL does, which unlike time is the same on a busy machine. */

interface PlanNode {
  "Actual Rows": number;
  "Actual Loops": number;
  "Rows Removed by Filter"?: number;
  "Rows Removed by Join Filter"?: number;
  Plans?: PlanNode[];
}

export interface Work {
  text: string;
  /** The most rows that any one step of its plan went through. */
  rows: number;
}

function mostRows(node: PlanNode): number {
  const removed = (node["Rows Removed by Filter"] ?? 0) + (node["Rows Removed by Join Filter"] ?? 0);
  return Math.max(
    (node["Actual Rows"] + removed) * node["Actual Loops"],
    ...(node.Plans ?? []).map(mostRows),
  );
}

/**
 * The statements on records that some work sends, the heaviest first. Each is first explained and rolled back on its own
 * connection, so its plan sees what its transaction has written.
 */
async function workDuring(work: () => Promise<unknown>): Promise<Work[]> {
  const send = pg.Client.prototype.query as (...args: unknown[]) => Promise<pg.QueryResult>;
  const inTransaction = new Set<pg.Client>();
  const found: Work[] = [];
  async function explain(client: pg.Client, text: string, values: unknown): Promise<void> {
    const isNested = inTransaction.has(client);
    await send.call(client, isNested ? "SAVEPOINT explained" : "BEGIN");
    const { rows } = await send.call(client, `EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) ${text}`, values);
    await send.call(client, isNested ? "ROLLBACK TO explained" : "ROLLBACK");
    found.push({ text, rows: mostRows(rows[0]["QUERY PLAN"][0].Plan) });
  }
  async function query(this: pg.Client, ...args: any[]): Promise<pg.QueryResult> {
    const { text = args[0], values = args[1] } = args[0];
    if (/^BEGIN/.test(text)) inTransaction.add(this);
    if (/^(COMMIT|ROLLBACK)$/.test(text)) inTransaction.delete(this);
    if (/^\s*(SELECT|WITH|UPDATE|DELETE)\b.*fieldhouse_data\./s.test(text)) await explain(this, text, values);
    return send.apply(this, args);
  }
  const spy = vi.spyOn(pg.Client.prototype, "query").mockImplementation(query as never);
  await work().finally(() => spy.mockRestore());
  return found.sort((a, b) => b.rows - a.rows);
}

/** The statements that went through more than `rows` rows. */
export async function heavierThan(rows: number, work: () => Promise<unknown>): Promise<Work[]> {
  const all = await workDuring(work);
  if (all.length === 0) throw new Error("No statement was explained.");
  return all.filter((statement) => statement.rows > rows);
}

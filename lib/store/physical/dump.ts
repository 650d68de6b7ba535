import type pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import { lockReleaser } from "../../db/long-transaction";
import { StartupError } from "../../settings";
import { columnList, listSequences, listTables, qualified, type Sequence, type Table } from "./inventory";

/** Reads whole tables in COPY's text format, which keeps every digit and is the same on every server. */

// 2 MB, which limits how long anything else can wait for the table.
const PAGES_AT_ONCE = 256;

// A session that was ended, or a link that was used, must not work again after a restore.
const SHORT_LIVED = ["session", "verification", "rate_limit"].map((name) =>
  qualified({ schema: "fieldhouse", name }),
);

export interface DumpedTable {
  table: Table;
  pages: number;
  /** Tells `onPages` how many more of the pages have been read. */
  rows(onPages: (count: number) => void): AsyncGenerator<Buffer>;
}

async function measure(connection: pg.Client, table: Table): Promise<{ file: string; pages: number }> {
  const { rows } = await connection.query(
    `SELECT relfilenode AS file, (pg_relation_size(oid) / current_setting('block_size')::int)::float8 AS pages
     FROM pg_class WHERE oid = $1::regclass`,
    [qualified(table)],
  );
  if (!rows[0]) throw rewritten(table);
  return rows[0];
}

function rewritten({ schema, name }: Table): StartupError {
  return new StartupError(`The table ${schema}.${name} was rewritten while it was being read, so try again.`);
}

/** VACUUM FULL moves rows to other pages, and TRUNCATE hides them even from a snapshot. Both change the file. */
async function checkUnmoved(connection: pg.Client, table: Table, file: string): Promise<void> {
  const { rows } = await connection.query("SELECT pg_relation_filenode($1::regclass) AS file", [
    qualified(table),
  ]);
  if (rows[0].file !== file) throw rewritten(table);
}

/** Lists what the connection's snapshot holds. The tables must then be read one after another. */
export async function dump(connection: pg.Client): Promise<{ tables: DumpedTable[]; sequences: Sequence[] }> {
  await connection.query("SET LOCAL extra_float_digits = 3; SET LOCAL IntervalStyle = postgres");
  const releaseLocks = await lockReleaser(connection);
  const tables: DumpedTable[] = [];
  for (const table of await listTables(connection)) {
    if (SHORT_LIVED.includes(qualified(table))) continue;
    const { file, pages } = await measure(connection, table);
    async function* rows(onPages: (count: number) => void): AsyncGenerator<Buffer> {
      for (let first = 0; first === 0 || first < pages; first += PAGES_AT_ONCE) {
        const part = copyTo(`COPY (
          SELECT ${columnList(table)} FROM ${qualified(table)}
          WHERE ctid >= '(${first},0)' AND ctid < '(${first + PAGES_AT_ONCE},0)'
        ) TO STDOUT`);
        // If the reader stops early, the stream still emits an error when the connection closes.
        yield* connection.query(part.on("error", () => undefined));
        await checkUnmoved(connection, table, file);
        await releaseLocks();
        onPages(Math.min(PAGES_AT_ONCE, pages - first));
      }
    }
    tables.push({ table, pages, rows });
  }
  const sequences = await listSequences(connection);
  await releaseLocks();
  return { tables, sequences };
}

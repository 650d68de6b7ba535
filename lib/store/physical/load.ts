import { pipeline } from "node:stream/promises";
import type pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import {
  columnList,
  listForeignKeys,
  listSequences,
  listTables,
  qualified,
  type Sequence,
  type Table,
} from "./inventory";

/**
 * Fills tables as they were at the time of a dump, which may be any earlier release. So this must assume
 * nothing about their columns. Names from the dump reach SQL only as quoted identifiers.
 */

export interface LoadedTable {
  table: Table;
  rows: AsyncIterable<Buffer>;
}

function holdsRecords({ schema, name }: Table): boolean {
  return schema === "fieldhouse_data" && /^model_\d+$/.test(name);
}

/** Gives the names of the tables that it passed over, because Fieldhouse did not make them. */
export async function loadTables(
  connection: pg.Client,
  tables: AsyncIterable<LoadedTable>,
): Promise<string[]> {
  const existing = (await listTables(connection)).map(qualified);
  // Migrations put rows of their own in, and the dump has those too.
  await connection.query(`TRUNCATE ${existing.join(", ")}`);
  // Without these the tables can come in any order. Adding them again checks every row.
  const foreignKeys = await listForeignKeys(connection);
  for (const { key, ...table } of foreignKeys) {
    await connection.query(`ALTER TABLE ${qualified(table)} DROP CONSTRAINT ${key}`);
  }
  const strangers: string[] = [];
  for await (const { table, rows } of tables) {
    if (!existing.includes(qualified(table))) {
      if (!holdsRecords(table)) {
        strangers.push(`${table.schema}.${table.name}`);
        continue;
      }
      await connection.query(`CREATE TABLE ${qualified(table)} (LIKE fieldhouse_data.shape INCLUDING ALL)`);
    }
    await pipeline(
      rows,
      connection.query(copyFrom(`COPY ${qualified(table)} (${columnList(table)}) FROM STDIN`)),
    );
  }
  for (const { key, definition, ...table } of foreignKeys) {
    await connection.query(`ALTER TABLE ${qualified(table)} ADD CONSTRAINT ${key} ${definition}`);
  }
  return strangers;
}

export async function setSequences(connection: pg.Client, sequences: Sequence[]): Promise<void> {
  const existing = (await listSequences(connection)).map(qualified);
  for (const sequence of sequences.filter((candidate) => existing.includes(qualified(candidate)))) {
    await connection.query("SELECT setval($1, $2, $3)", [
      qualified(sequence),
      sequence.last,
      sequence.isUsed,
    ]);
  }
}

/** Otherwise the planner would assume that every table is small until autovacuum runs. */
export async function gatherStatistics(connection: pg.Client): Promise<void> {
  await connection.query(`ANALYZE ${(await listTables(connection)).map(qualified).join(", ")}`);
}

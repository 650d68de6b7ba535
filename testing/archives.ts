import { randomUUID } from "node:crypto";
import { rm } from "node:fs/promises";
import path from "node:path";
import { onTestFinished } from "vitest";
import { createUser } from "../lib/auth/users";
import { pool } from "../lib/db/client";
import { openSite } from "../lib/server/site";
import { provideSettings } from "../lib/settings";
import { withArchive } from "../lib/transfer/archive/read";
import { type Release, thisRelease } from "../lib/transfer/release";
import { restore } from "../lib/transfer/restore";
import { verify } from "../lib/transfer/verify";
import type { Fault } from "../lib/transfer/verify/fault";
import { admin, createDatabase } from "./site";
import { tempFolder } from "./temp-folder";

/** Shorthands for tests that carry a site from one database to another. */

/** Runs some work on a new site that has only its first administrator. One such site can be open at a time. */
export async function onNewSite<Result>(work: () => Promise<Result>, email = "ada@example.com") {
  const database = await createDatabase();
  provideSettings({ DATABASE_URL: database.url, FIELDHOUSE_SECRET: randomUUID() });
  const site = await openSite(() => {});
  try {
    admin.userId = null;
    admin.userId = await createUser(admin, {
      email,
      name: "Ada",
      password: "correct horse",
      roles: ["admin"],
    });
    return await work();
  } finally {
    await site.close();
    await database.drop();
  }
}

export async function archivePath() {
  const folder = await tempFolder();
  onTestFinished(() => rm(folder, { recursive: true }));
  return path.join(folder, "site.fieldhouse");
}

export const restoreFrom = (file: string, release?: Release) =>
  withArchive(file, {}, async (archive) => restore(admin, archive, release ?? (await thisRelease())));

export async function faults() {
  const found: Fault[] = [];
  await verify(admin, (fault) => found.push(fault));
  return found;
}

/** The first column of a query's rows. */
export const query = async (text: string, ...values: unknown[]): Promise<any[]> =>
  (await pool().query({ text, values, rowMode: "array" })).rows.map(([first]) => first);

const PARTS_COMPARED: Record<string, string> = {
  "fieldhouse._prisma_migrations": "migration_name || checksum",
  "fieldhouse.file": "(to_jsonb(whole) - 'storage_key' - 'stored_by')::text",
};

/** Every row and sequence as text, and every constraint. It shares no code with a backup. */
export async function wholeState() {
  const state: Record<string, string[]> = {};
  const ours = "relnamespace IN ('fieldhouse'::regnamespace, 'fieldhouse_data'::regnamespace)";
  const named = (kind: string) =>
    query(
      `SELECT format('%s.%I', relnamespace::regnamespace, relname) FROM pg_class WHERE ${ours} AND relkind = $1`,
      kind,
    );
  for (const table of await named("r")) {
    if (["fieldhouse.model_change", "fieldhouse.sending_database"].includes(table)) continue;
    const row = PARTS_COMPARED[table] ?? "whole::text";
    state[table] = await query(`SELECT ${row} FROM ${table} whole ORDER BY 1`);
  }
  for (const sequence of await named("S")) {
    state[sequence] = await query(`SELECT (last_value, is_called)::text FROM ${sequence}`);
  }
  state.constraints = await query(`
    SELECT relname || ' ' || pg_get_constraintdef(key.oid) FROM pg_constraint key JOIN pg_class ON pg_class.oid = conrelid
    WHERE ${ours} ORDER BY 1`);
  return state;
}

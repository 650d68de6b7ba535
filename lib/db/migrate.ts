import { createHash, randomUUID } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import type pg from "pg";
import { locks } from "./advisory-locks";
import { StartupError } from "../settings";
import { BEGIN_IDLE, LIFT_TIME_LIMITS } from "./session";

/**
 * Applies prisma/migrations without Prisma's schema engine, which is a separate download. The record of
 * them is Prisma's own, and is kept in our schema because the database may belong to another Prisma app.
 */

const MIGRATIONS = path.join(import.meta.dirname, "../../prisma/migrations");
const EXTENSIONS = ["unaccent", "pg_trgm", "btree_gist"];
const OLDEST_SERVER = 15;

const CREATE_LEDGER = `
  CREATE TABLE fieldhouse._prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

export interface AppliedMigration {
  name: string;
  checksum: string;
}

export interface Migration extends AppliedMigration {
  script: string;
}

interface Server {
  version: number;
  encoding: string;
  icu: boolean;
  extensions: string[];
  hasSchema: boolean;
  hasLedger: boolean;
}

/** This release's migrations, in order. */
export async function readMigrations(): Promise<Migration[]> {
  const folders = (await readdir(MIGRATIONS, { withFileTypes: true })).filter((entry) => entry.isDirectory());
  const names = folders.map(({ name }) => name).sort();
  return Promise.all(
    names.map(async (name) => {
      const script = await readFile(path.join(MIGRATIONS, name, "migration.sql"), "utf8");
      return { name, script, checksum: createHash("sha256").update(script).digest("hex") };
    }),
  );
}

async function inspectServer(client: pg.Client): Promise<Server> {
  const { rows } = await client.query(`
    SELECT current_setting('server_version_num')::int / 10000 AS version,
      current_setting('server_encoding') AS encoding,
      EXISTS (SELECT FROM pg_collation WHERE collname = 'und-x-icu') AS icu,
      ARRAY(SELECT name::text FROM pg_available_extensions) AS extensions,
      to_regnamespace('fieldhouse') IS NOT NULL AS "hasSchema",
      to_regclass('fieldhouse._prisma_migrations') IS NOT NULL AS "hasLedger"`);
  return rows[0];
}

function checkServer({ version, encoding, icu, extensions }: Server): void {
  const missing = EXTENSIONS.find((name) => !extensions.includes(name));
  if (version < OLDEST_SERVER) {
    throw new StartupError(
      `Fieldhouse needs PostgreSQL ${OLDEST_SERVER} or later, and this server is ${version}.`,
    );
  }
  if (encoding !== "UTF8") {
    throw new StartupError(`Fieldhouse needs a UTF8 database, and this one is ${encoding}.`);
  }
  if (!icu) {
    throw new StartupError("Fieldhouse needs a PostgreSQL server built with ICU, and this one is not.");
  }
  if (missing) {
    throw new StartupError(
      `The PostgreSQL extension ${missing} is missing: install the server's contrib package.`,
    );
  }
}

/** In order. There are none in a database that Fieldhouse has never been started on. */
export async function appliedMigrations(client: pg.Client): Promise<AppliedMigration[]> {
  if (!(await inspectServer(client)).hasLedger) return [];
  const { rows } = await client.query<AppliedMigration>(`
    SELECT migration_name AS name, checksum FROM fieldhouse._prisma_migrations
    WHERE rolled_back_at IS NULL ORDER BY migration_name COLLATE "C"`);
  return rows;
}

/** Refuses a database that is ahead of them, or has other versions of them. */
export async function pendingMigrations(client: pg.Client, known: Migration[]): Promise<Migration[]> {
  const applied = await appliedMigrations(client);
  for (const { name, checksum } of applied) {
    const migration = known.find((candidate) => candidate.name === name);
    if (!migration) {
      throw new StartupError(
        `This database is from a newer release of Fieldhouse (it has ${name}), so upgrade to open it.`,
      );
    }
    if (migration.checksum !== checksum) {
      throw new StartupError(
        `The migration ${name} has changed since this database applied it, so restore that file.`,
      );
    }
  }
  return known.filter(({ name }) => !applied.some((row) => row.name === name));
}

/** Keeps every other process from migrating until the caller's transaction ends. */
export async function lockMigrations(client: pg.Client): Promise<void> {
  await client.query(`SELECT pg_advisory_xact_lock(${locks.migrations.join()})`);
}

/** For a library that migrates its own schema on other connections. Instances that start together run one at a time. */
export async function withMigrationLock(client: pg.Client, work: () => Promise<void>): Promise<void> {
  await client.query(BEGIN_IDLE);
  await lockMigrations(client);
  await work();
  await client.query("COMMIT");
}

/** Applies those of `known` that the database lacks, in the caller's transaction. */
export async function applyMigrations(client: pg.Client, known: Migration[]): Promise<void> {
  await lockMigrations(client);
  const server = await inspectServer(client);
  checkServer(server);
  if (!server.hasSchema) await client.query("CREATE SCHEMA fieldhouse");
  if (!server.hasLedger) await client.query(CREATE_LEDGER);
  for (const { name, script, checksum } of await pendingMigrations(client, known)) {
    await client.query(script);
    await client.query(
      `INSERT INTO fieldhouse._prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), checksum, name],
    );
  }
}

/** Brings the database up to date in one transaction. Instances that start together run one at a time. */
export async function migrate(client: pg.Client): Promise<void> {
  try {
    await client.query(`BEGIN ISOLATION LEVEL READ COMMITTED; ${LIFT_TIME_LIMITS}`);
    await applyMigrations(client, await readMigrations());
    await client.query("COMMIT");
  } catch (error) {
    await client.query("ROLLBACK").catch(() => undefined);
    if (error instanceof StartupError) throw error;
    throw new StartupError(`The database could not be set up: ${(error as Error).message}.`);
  }
}

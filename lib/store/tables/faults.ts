import type { Db } from "../../db/client";
import { type Sql, sql } from "../../db/sql";
import { type Column, fullName, type Table } from "../../models/tables";
import type { Patch } from "../store";
import { identifier, tableSql } from "./names";

/** Works out why an adopted table refused a write, and which columns were involved. */

/** What a patch sets each column to. */
export type Assignments = Map<Column, Sql>;

export interface Fault {
  cause:
    | "empty"
    | "duplicate"
    | "foreignKey"
    | "check"
    | "value"
    | "rights"
    /** Row security shows the row, but does not allow the write. */
    | "policy"
    /** The row referred to has NULL in the column that the foreign key points at. */
    | "emptyTarget"
    /** A trigger's own words, or anything else. */
    | "raised"
    /** A trigger or a rule silently dropped the write. */
    | "ignored"
    | "ambiguous"
    | "keyChanged"
    | "disagree";
  columns: string[];
  message?: string;
  constraint?: string;
  /** The table that has the constraint. */
  table?: string;
}

export class RowRefused extends Error {
  constructor(
    /** Absent for a delete, and for a constraint that waited for the end of the transaction. */
    readonly patch: Patch | undefined,
    readonly fault: Fault,
  ) {
    super(fault.message ?? fault.cause);
  }
}

type Diagnostics = Record<
  "state" | "message" | "schema" | "table" | "column" | "constraint" | "domain",
  string
>;

export interface Outcome {
  rows?: number;
  result?: string | null;
  error?: Diagnostics;
}

// A role called `fieldhouse` has our schema first on its search path, so a trigger's `account` or `job` would mean our
// table.
const OWNERS_PATH = sql`
  SELECT set_config('search_path', regexp_replace(current_setting('search_path'), '^"[$]user", *', ''), true)
  WHERE current_user = 'fieldhouse'`;

/** The statement must have its values as literals. */
export async function attempt(db: Db, statement: Sql, { hasResult = false } = {}): Promise<Outcome> {
  const [{ outcome }] = await db.$queryRaw<[{ outcome: Outcome }]>`
    SELECT fieldhouse.attempt(${statement.text}, ${hasResult}) AS outcome FROM (SELECT count(path) FROM (${OWNERS_PATH}) once (path)) prepared`;
  return outcome;
}

const CAUSES: Record<string, Fault["cause"]> = {
  "23502": "empty",
  "23505": "duplicate",
  "23503": "foreignKey",
  "23001": "foreignKey",
  "23514": "check",
  "23P01": "check",
  "42501": "rights",
};

/** `hstore`, `ltree` and `tsvector` report a bad value as a syntax error, or as a name that is too long. */
const UNREADABLE = /^(22|42601|42622)/;

function causeOf({ state, table, domain, constraint }: Diagnostics): Fault["cause"] {
  // A trigger may raise any of these codes without naming a table. Its own message is then more useful than ours.
  if (state.startsWith("23") && !table && !domain) return "raised";
  if (state === "23514" && !constraint) return "raised";
  return CAUSES[state] ?? (UNREADABLE.test(state) ? "value" : "raised");
}

/** Undefined when the error is about some other table, such as one that a trigger writes. */
async function constrainedColumns(db: Db, table: Table, error: Diagnostics): Promise<string[] | undefined> {
  const [found] = await db.$queryRaw<{ columns: string[] }[]>`
    SELECT ARRAY(
      SELECT attname::text FROM pg_attribute WHERE attrelid = failed.oid AND attnum > 0 AND (
        attname = ${error.column}
        OR attnum IN (SELECT unnest(conkey) FROM pg_constraint WHERE conrelid = failed.oid AND conname = ${error.constraint})
        OR attnum IN (
          SELECT refobjsubid FROM pg_depend JOIN pg_class named ON named.oid = objid AND classid = 'pg_class'::regclass
          WHERE refobjid = failed.oid AND named.relname = ${error.constraint}
            AND pg_get_indexdef(named.oid) ~ ('^[^(]*\\((?:(?! WHERE ).)*' || regexp_replace(attname, '\\W', '.', 'g'))
        )
      ) ORDER BY attnum
    ) AS columns
    FROM pg_class failed JOIN pg_namespace home ON home.oid = relnamespace
    WHERE (nspname, relname) = (${error.schema}, ${error.table})
      AND ${tableSql(table).text}::regclass IN (SELECT failed.oid UNION SELECT relid FROM pg_partition_ancestors(failed.oid))`;
  return found?.columns;
}

/**
 * PostgreSQL does not say which value it could not parse, so each is tested separately, in a plan that is never run.
 */
async function unreadableColumns(
  db: Db,
  table: Table,
  written: Assignments,
  state: string,
): Promise<string[]> {
  const columns: string[] = [];
  for (const [{ name }, value] of written) {
    const { error } = await attempt(
      db,
      sql`EXPLAIN INSERT INTO ${tableSql(table)} (${identifier(name)}) VALUES (${value})`,
    );
    if (error?.state === state) columns.push(name);
  }
  return columns;
}

/** A trigger's message is taken to be about the columns that it names, or else about the only one written. */
function likelyColumns(table: Table, written: Assignments, { column, message }: Diagnostics): string[] {
  const words = (text: string): string =>
    ` ${text
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, " ")
      .trim()} `;
  const names = [...written.keys()].map(({ name }) => name);
  const mentioned = names.filter((name) => words(message).includes(words(name)));
  if (table.columns.some(({ name }) => name === column)) return [column];
  return mentioned.length > 0 || names.length > 1 ? mentioned : names;
}

async function columnsBehind(
  db: Db,
  table: Table,
  written: Assignments,
  error: Diagnostics,
): Promise<string[]> {
  if (error.table) {
    const columns = await constrainedColumns(db, table, error);
    if (columns?.length !== 0) return columns ?? [];
  }
  if (error.domain) {
    const ofDomain = table.columns.filter(({ domains }) => domains?.includes(error.domain));
    const given = ofDomain.filter((column) => written.has(column));
    return (given.length > 0 ? given : ofDomain).map(({ name }) => name);
  }
  const unreadable = UNREADABLE.test(error.state)
    ? await unreadableColumns(db, table, written, error.state)
    : [];
  return unreadable.length > 0 ? unreadable : likelyColumns(table, written, error);
}

export async function faultOf(
  db: Db,
  table: Table,
  error: Diagnostics,
  written: Assignments = new Map(),
): Promise<Fault> {
  return {
    cause: causeOf(error),
    columns: await columnsBehind(db, table, written, error),
    message: error.message,
    constraint: error.constraint,
    table: error.table && fullName({ schema: error.schema, name: error.table }),
  };
}

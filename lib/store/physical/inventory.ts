import pg from "pg";

/** Lists a site's database objects from PostgreSQL's catalogue, so that the list is right after any migration. */

export interface Named {
  schema: string;
  name: string;
}

export interface Table extends Named {
  columns: string[];
}

export interface Sequence extends Named {
  last: string;
  isUsed: boolean;
}

/** The queue's schema is left out: it belongs to its library, and `fieldhouse.job` says what should be in it. */
const SCHEMAS = ["fieldhouse", "fieldhouse_data"];

/**
 * The record of migrations, the log that open screens poll, and the running instances mean nothing in another database.
 * Nor does a restored site get the list of backups, so it cannot delete its original's, or its leave to send.
 */
const NOT_BACKED_UP = [
  "_prisma_migrations",
  "model_change",
  "pending_run",
  "pending_step",
  "pending_webhook",
  "instance",
  "backup",
  "sending_database",
];

/** Extensions may have been installed in these schemas, and others may be using them. */
function ownObjects(catalogue: "pg_class" | "pg_proc" | "pg_collation", schemaColumn: string): string {
  return `${catalogue} own JOIN pg_namespace home ON home.oid = own.${schemaColumn} AND home.nspname = ANY ($1)
    AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = '${catalogue}'::regclass AND objid = own.oid AND deptype = 'e')`;
}

const RELATIONS = ownObjects("pg_class", "relnamespace");

export function qualified({ schema, name }: Named): string {
  return `${pg.escapeIdentifier(schema)}.${pg.escapeIdentifier(name)}`;
}

export function columnList({ columns }: Table): string {
  return columns.map(pg.escapeIdentifier).join(", ");
}

async function listRelations(connection: pg.Client, kind: "r" | "S" | "v"): Promise<Table[]> {
  const { rows } = await connection.query<Table>(
    `SELECT nspname AS schema, relname AS name, ARRAY(
       SELECT attname::text FROM pg_attribute
       WHERE attrelid = own.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum
     ) AS columns
     FROM ${RELATIONS} WHERE relkind = $2 ORDER BY 1, 2`,
    [SCHEMAS, kind],
  );
  return rows;
}

/** The tables that a backup holds. */
export async function listTables(connection: pg.Client): Promise<Table[]> {
  return (await listRelations(connection, "r")).filter(({ name }) => !NOT_BACKED_UP.includes(name));
}

/** Sequences ignore snapshots. Read after the snapshot is taken, they are past every number in it. */
export async function listSequences(connection: pg.Client): Promise<Sequence[]> {
  const sequences: Sequence[] = [];
  for (const { schema, name } of await listRelations(connection, "S")) {
    const { rows } = await connection.query(
      `SELECT last_value::text AS last, is_called AS "isUsed" FROM ${qualified({ schema, name })}`,
    );
    sequences.push({ schema, name, ...rows[0] });
  }
  return sequences;
}

export async function listForeignKeys(
  connection: pg.Client,
): Promise<(Named & { key: string; definition: string })[]> {
  const { rows } = await connection.query(
    `SELECT nspname AS schema, relname AS name, quote_ident(conname) AS key, pg_get_constraintdef(key.oid) AS definition
     FROM ${RELATIONS} JOIN pg_constraint key ON conrelid = own.oid AND contype = 'f'`,
    [SCHEMAS],
  );
  return rows;
}

/**
 * Drops everything that migrations and models have created, so that the migrations can run again. Nothing cascades, so
 * this fails if someone else's object depends on one of them.
 */
export async function dropEverything(connection: pg.Client): Promise<void> {
  const drop = async (kind: string, names: string[]): Promise<void> => {
    if (names.length > 0) await connection.query(`DROP ${kind} ${names.join(", ")}`);
  };
  await drop("VIEW", (await listRelations(connection, "v")).map(qualified));
  await drop("TABLE", (await listRelations(connection, "r")).map(qualified));
  const { rows: routines } = await connection.query<{ signature: string }>(
    `SELECT own.oid::regprocedure::text AS signature FROM ${ownObjects("pg_proc", "pronamespace")}`,
    [SCHEMAS],
  );
  await drop(
    "ROUTINE",
    routines.map(({ signature }) => signature),
  );
  await drop("SEQUENCE", (await listRelations(connection, "S")).map(qualified));
  const { rows: collations } = await connection.query<Named>(
    `SELECT nspname AS schema, collname AS name FROM ${ownObjects("pg_collation", "collnamespace")}`,
    [SCHEMAS],
  );
  await drop("COLLATION", collations.map(qualified));
}

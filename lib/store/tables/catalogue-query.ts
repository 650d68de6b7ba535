import type { Collation } from "../../models/tables";

/** PostgreSQL's catalogue for some schemas, in one statement and so at one moment. */

export interface RawType {
  name: string;
  schema: string;
  /** For a domain. */
  base: string | null;
  typmod: number;
  notNull: boolean;
  default: string | null;
  element: string | null;
  labels: string[] | null;
}

export interface RawColumn {
  name: string;
  number: number;
  type: string;
  typmod: number;
  notNull: boolean;
  mayHoldNull: boolean;
  default: string | null;
  identity: string;
  generated: string;
  collation: Collation | null;
  comment: string | null;
}

export interface RawIndex {
  name: string;
  /** Null stands for an expression. */
  columns: (string | null)[];
  isPrimary: boolean;
  isUnique: boolean;
}

export interface RawForeignKey {
  columns: string[];
  schema: string;
  name: string;
  targetColumns: string[];
  onDelete: string;
}

export interface RawRelation {
  oid: number;
  hasChildTables: boolean;
  isSplitByChecks: boolean | null;
  schema: string;
  name: string;
  kind: string;
  comment: string | null;
  /** For a partition: the table at the top. */
  partOf: string | null;
  ofExtension: string | null;
  maySelect: boolean;
  mayUpdate: boolean;
  columns: RawColumn[] | null;
  indexes: RawIndex[] | null;
  foreignKeys: RawForeignKey[] | null;
  insertTriggers: string | null;
}

export interface RawCatalogue {
  schemas: string[] | null;
  relations: RawRelation[] | null;
  types: Record<string, RawType>;
}

const namesOf = (numbers: string, relation: string): string => `ARRAY(
  SELECT attname FROM unnest(${numbers}) WITH ORDINALITY AS listed (number, place)
  LEFT JOIN pg_attribute ON attrelid = ${relation} AND attnum = listed.number ORDER BY place
)`;

/** A table with all its partitions. */
const FAMILY = "(SELECT own.oid UNION SELECT relid FROM pg_partition_tree(own.oid))";

const COLUMNS = `
  SELECT json_agg(json_build_object(
    'name', attname, 'number', attnum, 'type', atttypid::text, 'typmod', atttypmod, 'notNull', attnotnull,
    'mayHoldNull', EXISTS (
      SELECT FROM pg_constraint WHERE conrelid = attrelid AND contype = 'n' AND conkey[1] = attnum AND NOT convalidated
    ),
    'default', pg_get_expr(adbin, adrelid), 'identity', attidentity, 'generated', attgenerated,
    'comment', col_description(attrelid, attnum), 'collation', (
      SELECT json_build_object('schema', nspname, 'name', collname) FROM pg_collation
      JOIN pg_namespace ON pg_namespace.oid = collnamespace WHERE pg_collation.oid = attcollation AND collprovider <> 'd'
    )
  ) ORDER BY attnum)
  FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
  WHERE attrelid = own.oid AND attnum > 0 AND NOT attisdropped AND has_column_privilege(own.oid, attnum, 'SELECT')`;

const INDEXES = `
  SELECT json_agg(json_build_object(
    'name', (SELECT relname FROM pg_class WHERE oid = indexrelid),
    'columns', (${namesOf("indkey::int2[]", "indrelid")})[1:indnkeyatts], 'isPrimary', indisprimary, 'isUnique', indisunique
  ) ORDER BY indnkeyatts, indexrelid)
  FROM pg_index WHERE indrelid = own.oid AND indisvalid AND indpred IS NULL`;

// A foreign key to a partitioned table has a copy for each partition. A key to a partition is read as a key to the
// whole table.
const FOREIGN_KEYS = `
  SELECT json_agg(json_build_object(
    'columns', ${namesOf("conkey", "conrelid")}, 'schema', nspname, 'name', relname,
    'targetColumns', ${namesOf("confkey", "confrelid")}, 'onDelete', confdeltype
  ) ORDER BY conrelid <> own.oid, conname)
  FROM pg_constraint JOIN pg_class target ON target.oid = coalesce(pg_partition_root(confrelid), confrelid)
  JOIN pg_namespace ON pg_namespace.oid = target.relnamespace
  WHERE contype = 'f' AND conrelid IN ${FAMILY}`;

// The bits 1, 2 and 4 stand for each row, before, and on insert.
const INSERT_TRIGGERS = `
  SELECT string_agg(prosrc, ' ') FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid
  WHERE tgrelid = own.oid AND tgtype & 7 = 7 AND tgenabled <> 'D'`;

const TYPES = `
  SELECT json_object_agg(oid::text, json_build_object(
    'name', typname, 'schema', (SELECT nspname FROM pg_namespace WHERE oid = typnamespace),
    'base', nullif(typbasetype, 0)::text, 'typmod', typtypmod, 'notNull', typnotnull, 'default', typdefault,
    'element', CASE WHEN typcategory = 'A' AND typlen = -1 AND typname ~ '^_' THEN nullif(typelem, 0)::text END,
    'labels', (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = listed.oid)
  ))
  FROM pg_type listed WHERE typrelid = 0 AND NOT EXISTS (SELECT FROM pg_type WHERE oid = listed.typelem AND typrelid <> 0)`;

/** Takes the schemas as `$1`, or NULL for all. Fieldhouse's own and PostgreSQL's are never among them. */
export const CATALOGUE_QUERY = `
  WITH home AS (
    SELECT oid, nspname FROM pg_namespace
    WHERE nspname !~ '^(fieldhouse|pg_|information_schema$)' AND ($1::text[] IS NULL OR nspname = ANY ($1::text[]))
  )
  SELECT json_build_object('schemas', (SELECT json_agg(nspname) FROM home), 'types', (${TYPES}), 'relations', (
    SELECT json_agg(json_build_object(
      'schema', nspname, 'name', relname, 'kind', relkind, 'comment', obj_description(own.oid, 'pg_class'),
      'oid', own.oid::bigint, 'hasChildTables', relkind = 'r' AND EXISTS (SELECT FROM pg_inherits WHERE inhparent = own.oid),
      'isSplitByChecks', (
        SELECT bool_and(EXISTS (SELECT FROM pg_constraint WHERE conrelid = inhrelid AND contype = 'c' AND coninhcount = 0)
          AND NOT EXISTS (SELECT FROM pg_attribute WHERE attrelid = inhrelid AND attnum > 0 AND NOT attisdropped AND attinhcount = 0))
        FROM pg_inherits WHERE inhparent = own.oid AND relkind = 'r'
      ),
      'partOf', (SELECT relname FROM pg_class WHERE own.relispartition AND oid = pg_partition_root(own.oid)),
      'ofExtension', (
        SELECT extname FROM pg_depend JOIN pg_extension ON pg_extension.oid = refobjid
        WHERE classid = 'pg_class'::regclass AND objid = own.oid AND deptype = 'e'
      ),
      'maySelect', has_schema_privilege(home.oid, 'USAGE') AND has_any_column_privilege(own.oid, 'SELECT'),
      'mayUpdate', has_any_column_privilege(own.oid, 'UPDATE'),
      'columns', (${COLUMNS}), 'indexes', (${INDEXES}), 'foreignKeys', (${FOREIGN_KEYS}), 'insertTriggers', (${INSERT_TRIGGERS})
    ) ORDER BY nspname, relname)
    FROM pg_class own JOIN home ON home.oid = relnamespace WHERE relkind IN ('r', 'p', 'v', 'm', 'f')
  ))::text AS catalogue`;

import type { PrismaModel } from "./prisma-types";

/** What an adopted table was like when it was last adopted. It is read from the catalogue, and never typed. */

export interface TableName {
  /** The other server that has it. */
  link?: string;
  schema: string;
  name: string;
}

export interface Collation {
  schema: string;
  name: string;
}

export interface Column {
  name: string;
  /** Its place in the table, which a change of name leaves as it is. */
  number: number;
  /** The base type under any domains, or an array's element type: a built-in type's name, `enum`, `citext` or `other`. */
  type: string;
  /** For `citext`: where its operators are, which may be off the search path. */
  typeSchema?: string;
  isArray?: boolean;
  domains?: string[];
  length?: number;
  scale?: number;
  labels?: string[];
  /** Unless it is the database's. */
  collation?: Collation;
  notNull?: boolean;
  /** Its NOT NULL constraint is NOT VALID, so older rows may break it. */
  mayHoldNull?: boolean;
  /** As SQL. It is never run. */
  default?: string;
  /**
   * How the table fills it in: as a generated column, as an identity that accepts no other value, or in an insert
   * trigger.
   */
  filled?: "generated" | "identity" | "trigger";
  comment?: string;
}

export interface ForeignKey {
  columns: string[];
  target: TableName;
  targetColumns: string[];
  onDelete: "restrict" | "cascade" | "clear" | "default";
}

export interface Table extends TableName {
  /** It outlasts a rename, but not a dump and restore. */
  oid?: number;
  /** Other tables inherit from it. Their rows show in it, and its key does not cover them. */
  hasChildTables?: boolean;
  /** Each of those adds a check and no column, as the parts of a table that is partitioned by inheritance do. */
  isSplitByChecks?: boolean;
  kind: "table" | "view" | "materializedView" | "foreign";
  comment?: string;
  /** Whether the database lets Fieldhouse update it. */
  mayUpdate: boolean;
  columns: Column[];
  /** The database's own key. Empty if it has none. */
  key: string[];
  /** A key that an administrator has declared in its place, or the pair of a Rails join table. */
  declaredKey?: string[];
  /** The zone of its `timestamp` columns, as an administrator has declared it. Absent for UTC. */
  timeZone?: string;
  uniques: string[][];
  foreignKeys: ForeignKey[];
  /** The associations of a Rails application that have no constraint, as adopting guessed them. */
  guessedForeignKeys?: ForeignKey[];
  prisma?: PrismaModel;
}

/** How one part of a key is compared. A type that is none of the others is compared as text. */
export const KEY_TYPES = ["integer", "numeric", "uuid", "bpchar", "text", "tid"] as const;
export type KeyType = (typeof KEY_TYPES)[number];

/** What a reference needs to know of an adopted target. It is kept on the field, and follows the target. */
export interface Target {
  key: KeyType[];
  /** For a foreign key whose values differ from the target's ids: how to look up the id from those values. */
  via?: { table: TableName; columns: string[]; key: Column[]; operatorSchemas?: (string | null)[] };
  /** For each of the field's columns: the target's collation, where PostgreSQL would not choose between the two. */
  collations?: (Collation | null)[];
}

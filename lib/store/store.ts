import type { Db } from "../db/client";
import type { Sql } from "../db/sql";
import type { StampName } from "../formula/expression";
import type { Field, Model } from "../models/definitions";

/** New values for one record, in the form that their field types give them. */
export interface Patch {
  /** Null for a record that is not stored yet. */
  id: string | null;
  values: Map<Field, unknown>;
}

/** Who writes, and as part of which operation. */
export interface Author {
  db: Db;
  userId: string | null;
  operation: string;
}

/** `update` keeps other writers out, `delete` also new references, and `refer` only deletes. */
export type LockPurpose = "update" | "delete" | "refer";

/** Where a model's records are kept. Nothing above this interface knows the physical layout. */
export interface Store {
  /** The relation of a model's records. Its rows have `id` and `version`. */
  relation(model: Model): Sql;
  /** The same shape, for the versions that records had before. */
  oldVersions(model: Model): Sql;
  /** The same shape, for records as they would be after patches. `place` numbers the rows from 1. */
  unsaved(model: Model, patches: Patch[], userId: string | null): Sql;
  /** A stored field of a row of one of those relations, as the SQL type of its kind. */
  column(field: Field, alias: Sql): Sql;
  /** What the constraint of a unique field compares. */
  uniqueKey(field: Field, alias: Sql): Sql;
  stamp(name: StampName, alias: Sql): Sql;
  /** Whether the text could be a record's id. Anything else must not reach SQL as one. */
  isId(text: string): boolean;

  /** Locks the records that exist among `ids`, and gives their ids. */
  lock(db: Db, model: Model, ids: string[], purpose: LockPurpose): Promise<string[]>;
  /** Locks the records whose reference `field` points to one of `targets`, and gives their ids. */
  lockReferring(
    db: Db,
    model: Model,
    field: Field,
    targets: string[],
    purpose: LockPurpose,
  ): Promise<string[]>;
  /** Gives the new ids, in the order of the patches. */
  insert(author: Author, model: Model, patches: Patch[]): Promise<string[]>;
  update(author: Author, model: Model, patches: Patch[]): Promise<void>;
  remove(author: Author, model: Model, ids: string[]): Promise<void>;

  create(db: Db, model: Model): Promise<void>;
  /** Makes the indexes and constraints match the definition. */
  constrain(db: Db, model: Model): Promise<void>;
  /** What a write broke, if its error comes from one of those constraints. */
  violation(error: unknown, model: Model): Field | "singleton" | undefined;
}

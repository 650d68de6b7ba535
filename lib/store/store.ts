import type { Db } from "../db/client";
import type { Sql } from "../db/sql";
import type { Kind, StampName } from "../formula/expression";
import type { Field, Model } from "../models/definitions";

/** New values for one record, in the form that their field types give them. */
export interface Patch {
  /** The record's own subtype, once patched. */
  model: Model;
  /** A new record has one only when others must point to it before it is stored. */
  id: string | null;
  isNew: boolean;
  values: Map<Field, unknown>;
}

/** Changes that are not stored, and that a query should see as if they were. */
export interface Unsaved {
  patches: Patch[];
  removed: string[];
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

  /** A stored total: whether a row has it yet, and its value. */
  total(slot: number, kind: Kind, alias: Sql): { isKnown: Sql; value: Sql };
  /** Whether a row of the model's table belongs to the model or one of its subtypes. */
  belongs(model: Model, alias: Sql): Sql;
  /** The model's relation as it would be after the changes. */
  overlaid(model: Model, changes: Unsaved, userId: string | null): Sql;

  /** Locks the records that exist among `ids`, and gives each one's subtype by its id. */
  lock(db: Db, model: Model, ids: string[], purpose: LockPurpose): Promise<Map<string, number>>;
  /** Locks the records whose reference `field` points to one of `targets`, and gives their ids. */
  lockReferring(
    db: Db,
    model: Model,
    field: Field,
    targets: string[],
    purpose: LockPurpose,
  ): Promise<string[]>;
  /** Locks records for update, and gives the ids that their reference `field` points to. */
  lockAndFollow(db: Db, model: Model, field: Field, ids: string[]): Promise<string[]>;
  reserveIds(db: Db, count: number): Promise<string[]>;
  /** Stores a relation of `id` and `value` as a total, without a new version. Gives the ids where it changed. */
  keepTotals(db: Db, model: Model, slot: number, values: Sql): Promise<string[]>;
  /** Gives the new ids, in the order of the patches. */
  insert(author: Author, model: Model, patches: Patch[]): Promise<string[]>;
  /** With `mayTrade`, the records can take unique values from each other. */
  update(author: Author, model: Model, patches: Patch[], options: { mayTrade: boolean }): Promise<void>;
  remove(author: Author, model: Model, ids: string[]): Promise<void>;

  create(db: Db, model: Model): Promise<void>;
  /** Makes the indexes and constraints match the definition. */
  constrain(db: Db, model: Model): Promise<void>;
  /** What a write broke, if its error comes from one of those constraints: a number is a field's or a rule's id. */
  violation(error: unknown): number | "singleton" | undefined;
}

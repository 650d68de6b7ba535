import type { Db } from "../db/client";
import type { Sql } from "../db/sql";
import type { Kind, StampName } from "../formula/expression";
import type { Field, Model, Rule } from "../models/definitions";
import type { Link } from "../models/relations";
import type { Operation } from "./operation";

/** A column's own text, and the value that it is read as. For example, `1 mon` is read as 2592000 seconds. */
export interface ColumnText {
  text: string | null;
  value: unknown;
}

/** New values for one record, in the form that their field types give them. */
export interface Patch {
  /** The record's own subtype, once patched. */
  model: Model;
  /** A new record has one only when others must point to it before it is stored. */
  id: string | null;
  isNew: boolean;
  /** It is new only to the table, and comes from the trash. */
  isRestored?: boolean;
  /** Absent where it stays as it is. */
  draft?: boolean;
  values: Map<Field, unknown>;
  /** For values that come from an adopted row. A text is written in place of the value that it is read as. */
  texts?: Map<Field, ColumnText>;
}

/** Changes that are not stored, and that a query should see as if they were. */
export interface Unsaved {
  patches: Patch[];
  removals: { model: Model; ids: string[] }[];
}

/** Who writes, and as part of which operation. */
export interface Author {
  db: Db;
  userId: string | null;
  readonly operation: Operation;
}

/** A record as a write has left it. */
export interface Written {
  id: string;
  version: number;
}

export interface TrashEntry {
  id: string;
  subtype: number;
  at: string;
  by: string | null;
}

export interface TrashQuery {
  subtypes: number[];
  where(id: Sql): Sql;
  after?: Pick<TrashEntry, "at" | "id">;
  limit: number;
}

export interface ConvertedValue {
  id: string;
  version: number;
  isOld: boolean;
  value: unknown;
  /** The original value as text, if it failed to convert and was cleared. */
  unconverted: string | null;
}

/** A link made from the value in one version of a record. A link from an old version ends when that version ended. */
export interface ConvertedLink {
  near: string;
  far: string;
  since: string | null;
  until: string | null;
  /** The deletion that the record is in the trash with. */
  deletion: string | null;
}

/**
 * `update` blocks other writers, `delete` also blocks new references, and `refer` blocks only deletes. `find` locks nothing.
 * `updateIfFree` leaves out the native records that it would have to wait for.
 */
export type LockPurpose = "update" | "updateIfFree" | "delete" | "refer" | "find";

/** The parts of a relation that a query reads. The relation may leave out the rest. */
export interface Wanted {
  /** By id. */
  fields: Set<number>;
  version: boolean;
  /** The fields for which the query uses `indexedOrder` or `indexedTest`. */
  bare?: Set<number>;
  /** Asks an adopted table for `texts`: its columns' own texts, by slot. */
  texts?: boolean;
}

/** A field against constants. `=` is true for any of them. */
export interface Comparison {
  sign: string;
  values: string[];
}

/** A value to order by, and the SQL type that its text is read back as. */
export interface Ordering {
  value: Sql;
  type: Sql;
}

/** What higher layers need to know about a model's storage. */
export interface Traits {
  /** A new record gets its id only when it is stored, so what refers to it must be stored after it. */
  assignsIds: boolean;
  /** A deleted record can be restored. */
  hasTrash: boolean;
  /** Other programs write to it too. So its past has gaps, and it may hold values that a field would refuse. */
  hasOtherWriters: boolean;
  /** It has its own foreign keys, so children must be deleted first. */
  hasForeignKeys: boolean;
  /** A query can fail because the table has gone, or its server is down. */
  mayFail: boolean;
  /** Even a small query can take long, as on a view or another server. */
  mayBeSlow: boolean;
}

/** The operations that native records and adopted tables implement differently. */
export interface RecordStore<Kept extends Model = Model> {
  traits(model: Kept): Traits;
  /** The relation of a model's records. Its rows have `id` and `version`. */
  relation(model: Kept, wanted?: Wanted): Sql;
  /** The same shape, for records as they would be after patches. `place` numbers the rows from 1. */
  unsaved(model: Kept, patches: Patch[], userId: string | null): Sql;
  /** The model's relation as it would be after the changes. */
  overlaid(model: Kept, changes: Unsaved, userId: string | null, wanted?: Wanted): Sql;
  /** One of those relations, in a form to be joined to many rows. `ids` selects all that will be asked for. */
  readOnce(model: Kept, relation: Sql, ids?: Sql): Sql;
  /** Whether a row's id is the one that an expression gives, or among those in a list. */
  hasId(model: Kept, alias: Sql, id: Sql | string[]): Sql;
  /** The parts of an id that has several, by which it sorts. */
  idOrder(model: Kept, alias: Sql): Ordering[];
  /** An expression that sorts like the field, for when an index covers it but not the field's own expression. */
  indexedOrder(model: Kept, field: Field, alias: Sql): Ordering | undefined;
  /** Likewise, an indexable test that the comparison implies. */
  indexedTest(model: Kept, field: Field, alias: Sql, comparison: Comparison): Sql | undefined;

  /** Locks the records that exist among `ids`, and gives each one's subtype by its id. */
  lock(db: Db, model: Kept, ids: string[], purpose: LockPurpose): Promise<Map<string, number>>;
  /** Locks the records whose reference `field` points to one of `targets`, and gives their ids. */
  lockReferring(
    db: Db,
    model: Kept,
    field: Field,
    targets: string[],
    purpose: LockPurpose,
  ): Promise<string[]>;
  /** Locks records for update, and gives the ids that their reference `field` points to. */
  lockAndFollow(db: Db, model: Kept, field: Field, ids: string[]): Promise<string[]>;
  /** Returns results in the order of the patches. An adopted table assigns its own ids, replacing temporary ones. */
  insert(author: Author, model: Kept, patches: Patch[]): Promise<Written[]>;
  /** Gives the new versions by id. With `mayTrade`, the records can take unique values from each other. */
  update(
    author: Author,
    model: Kept,
    patches: Patch[],
    options: { mayTrade: boolean },
  ): Promise<Map<string, number>>;
  /** Moves records to the trash. Those not `asked` for are cascaded deletes. A link that is asked for just ends. */
  remove(author: Author, model: Kept, ids: string[], asked: string[]): Promise<void>;

  /**
   * Every known version of the model's records, or at least of those with `ids`. An old one lasted from `updated_at`
   * until `ended_at`, and also has `ended_by`, `operation`, `deleted`, `reverted`, `trashed_with` and `asked`. One
   * that another program wrote is marked `found`.
   */
  versions(model: Kept, ids?: string[]): Sql;
  /** The versions that are stored separately from the current records. */
  oldVersions(model: Kept): Sql;
  /** The model's relation as it was at a moment. */
  asOf(model: Kept, moment: Sql, wanted?: Wanted): Sql;
  /** The model's relation together with its deleted records. */
  withTrash(model: Kept, wanted?: Wanted): Sql;
  /** The records last written through Fieldhouse, found by an index: `id`, `created_at`, `updated_at`, `updated_by`. */
  latestWrites(model: Kept, count: number): Sql;
  /** For those of `ids` that are in the trash, the deletion that each belongs to. */
  findInTrash(db: Db, model: Kept, ids: string[]): Promise<Map<string, string>>;
  /** The columns' own texts in some current rows, or in their old versions. A record has none if they are unknown. */
  columnTexts(
    db: Db,
    model: Kept,
    rows: Written[],
    options: { isOld: boolean },
  ): Promise<(Map<Field, string | null> | undefined)[]>;
  /** What tells the record with an id, given as text, from a later one that reuses the id. Null if nothing does. */
  creationStamp(model: Kept, id: Sql): Sql;
  /** Whether a row with a `record_id` and such a `creation_stamp` is not about an earlier record with that id. */
  isKeptForRecord(model: Kept, alias: Sql): Sql;
  /** Drops what is kept beside a record, if another program has deleted it. */
  forgetIfDeleted(db: Db, model: Kept, id: string): Promise<void>;
  /** Sets a field in the given versions of records, old or current, and makes no new version. */
  fillSlot(db: Db, model: Kept, field: Field, values: ConvertedValue[]): Promise<void>;

  create(db: Db, model: Kept): Promise<void>;
  /**
   * Makes the constraints match the definition. Also builds the indexes on references, unless they may be left to a
   * job.
   */
  constrain(db: Db, model: Kept, options: ConstrainOptions): Promise<void>;
}

/** A rule's `where` for the row `alias`, as a list that is empty if it has none. The store cannot compile a formula. */
export type RuleCondition = (model: Model, rule: Rule, alias: Sql) => Sql[];

export interface ConstrainOptions {
  leaveLarge: boolean;
  conditionOf: RuleCondition;
}

/** Where records are kept. Nothing above this interface knows the physical layout. */
export interface Store extends RecordStore {
  /** A stored field of a row of one of those relations, as the SQL type of its kind. */
  column(field: Field, alias: Sql): Sql;
  /** A date field in the form that is quickest to group by, which can be cast to `date`. */
  dayKey(field: Field, alias: Sql): Sql;
  /** Whether a row's reference points to the id that an expression gives, or to one in a list. */
  refersTo(field: Field, alias: Sql, id: Sql | string[]): Sql;
  /** What the constraint of a unique field compares. */
  uniqueKey(field: Field, alias: Sql): Sql;
  /** Extra keys for that constraint, which make it ignore the twins stored before it existed. */
  twinKeys(constraintId: number, fields: Field[], alias: Sql): Sql[];
  /** What the constraint of a no-overlap rule compares. It is null with no start, or an end before that. */
  period(ends: [start: Field, end: Field], rule: Pick<Rule, "inclusiveEnd">, alias: Sql): Sql;
  stamp(name: StampName, alias: Sql): Sql;
  /** The same value, for one that reads many fields of a native record. It must read no column that only old versions have. */
  readingWhole(value: Sql, alias: Sql): Sql;
  /** The bytes of a native record's values. */
  size(alias: Sql): Sql;
  /** The texts of a native record's fields, one on each line. An absent one is empty, whatever its default. */
  joinedTexts(fields: Field[], alias: Sql): Sql;
  /** Whether the text could be the id of one of the model's records. */
  isId(model: Model, text: string): boolean;
  /** Whether a row of the model's table belongs to the model or one of its subtypes. */
  belongs(model: Model, alias: Sql): Sql;
  reserveIds(db: Db, count: number): Promise<string[]>;

  /** A stored total: whether a row has it yet, and its value. */
  total(slot: number, kind: Kind, alias: Sql): { isKnown: Sql; value: Sql };
  /** Stores a relation of `id` and `value` as a total, without a new version. Gives the ids where it changed. */
  keepTotals(db: Db, model: Model, slot: number, values: Sql): Promise<string[]>;

  /** Those of the records that have no value in a field, in order. */
  findBlank(db: Db, model: Model, field: Field, ids: string[]): Promise<string[]>;
  /** Gives each record its text, in all its versions, and makes no new version. */
  fillBlank(db: Db, model: Model, field: Field, ids: string[], texts: string[]): Promise<void>;
  /** Gives a later timestamp to what one operation has written to these records. */
  redate(db: Db, model: Model, ids: string[], move: { from: string; to: string }): Promise<void>;

  /** The records that someone deleted, latest first. */
  listTrash(db: Db, query: TrashQuery): Promise<TrashEntry[]>;
  /** Attaches trashed records to another deletion, so that they are restored with it. */
  joinDeletion(db: Db, model: Model, ids: string[], deletion: string): Promise<void>;
  /** Call it before reading the old versions of `count` records in batches, so that each batch finds its own by id. */
  prepareVersionReads(db: Db, count: number): Promise<void>;
  /** Brings records back from the trash. Answers in the order of the patches. */
  revive(author: Author, model: Model, patches: Patch[]): Promise<Written[]>;
  /** Erases records in the trash with all their versions, and counts those that were asked for. */
  erase(db: Db, model: Model | undefined, ids?: string[]): Promise<number>;
  /** Erases the old links whose `end` is a record that has been erased. */
  eraseStranded(db: Db, model: Model, end: Field, target: Model): Promise<void>;

  /** A slot that no field has had, or will be given. */
  reserveSlot(db: Db): Promise<number>;
  /** Takes out of the current records what a dry run has put in a field's spare slot. */
  clearSlot(db: Db, model: Model, field: Field): Promise<void>;
  addLinks(db: Db, link: Link, links: ConvertedLink[]): Promise<void>;
  /** Takes a model's own records, with their past, to where its new root keeps them. */
  move(db: Db, from: Model, to: Model): Promise<void>;
  /** Drops the model's constraints, which `constrain` makes again. */
  unconstrain(db: Db, model: Model): Promise<void>;
  /** The `unconverted` text of a row, which it keeps until the field is next written. */
  unconverted(field: Field, alias: Sql): Sql;
  /**
   * Whether an old version has a value for the field. An adopted row's version has only the columns that existed then.
   */
  remembers(field: Field, alias: Sql): Sql;
  /** What a write broke, if its error comes from one of those constraints: a number is a field's or a rule's id. */
  violation(error: unknown): number | "singleton" | undefined;
}

import type { Field, Model } from "../models/definitions";

/** Values by field, in the form that their field types give them. */
export type FieldValues = ReadonlyMap<Field, unknown>;

export const NO_VALUES: FieldValues = new Map();

/** What one write did to one record. A link of a many-to-many is a record too, of a model with `isLink`. */
export interface Change {
  action: "create" | "update" | "delete" | "restore";
  /** The record's own subtype. */
  model: Model;
  id: string;
  /** The version that the write gave it. For a delete, the last that it had. */
  version: number;
  /**
   * An update has the fields that changed. It has none if only the record's lines or links did. A delete has the fields
   * that some subscriber asks for with `fieldsOnDelete`.
   */
  old: FieldValues;
  new: FieldValues;
  /** An update that changed the subtype, or that began or finished a draft. */
  isReclassified?: boolean;
  finishesDraft?: boolean;
}

/** A stored total that has a new value in some records. That gives them no new version. */
export interface TotalChange {
  model: Model;
  field: Field;
  ids: string[];
}

/** The changes of one save, or of one batch of an import or a bulk edit. */
export interface ChangeBatch {
  readonly changes: readonly Change[];
  /** The subscriber that keeps the totals fills this in for those after it. */
  readonly totals: TotalChange[];
}

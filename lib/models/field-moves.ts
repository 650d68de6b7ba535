import type { KeyHistory } from "./keys/history";

/** When a model gains or loses a parent, the values of its records can go from one field to another. */

/** One such transfer, by ids. It concerns the records of that very model, and each subtype has its own. */
export interface StoredMerge {
  model: number;
  from: number;
  to: number;
  /** Maps the slot of each option of `from` to that of the option of `to` which takes its place. */
  options: Record<string, string>;
}

/** A field as it was known when its values left it. */
export interface Origin {
  from: KeyHistory;
  /** The model that it was inherited from. Absent for a model's own field. */
  parent?: KeyHistory;
}

/** A transfer as other sites can follow it: from a field that they know by its keys, to where the values are today. */
export interface FieldMove<Field = number> extends Origin {
  /** Counts the model's moves, so that a site knows which of them it has made. */
  number: number;
  to: Field;
  /** `to` is an option's slot, and in a blueprint its key. */
  options?: { from: KeyHistory; to: string }[];
}

export interface FieldMoves {
  /** By the model's id, oldest first. */
  byModel: Record<number, FieldMove[]>;
  /** The ids of the models whose moves the latest change copied from a blueprint, or took back. */
  copied?: number[];
}

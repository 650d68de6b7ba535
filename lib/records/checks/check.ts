import type { Field, Model } from "../../models/definitions";
import type { MessageParams, ProblemCode } from "../../problems";
import type { Where } from "../../query/select";
import type { PendingRecord } from "../write/pending";

/** One question that a save asks the database about each record that it concerns. */
export interface Check {
  /** Where its problem is reported. With none, it is the record's as a whole. */
  fields: Field[];
  code: ProblemCode;
  params?: MessageParams;
  /** It is about several values, so its problem stands beside any others that those have. */
  isRule?: boolean;
  /** It holds for drafts too. */
  bindsDrafts?: boolean;
  /** Saves that it concerns take turns under this number, so that each sees what the last one stored. */
  turn?: number;
  concerns(record: PendingRecord): boolean;
  /** Whether a record fails. With `clashesIn`, it is instead the id of the record that it clashes with. */
  fails: Where;
  clashesIn?: Model;
  /** What the two have in common, where that is more than `fields`. */
  clashesOn?: Field[];
}

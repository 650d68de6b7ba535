import type { Field, Model } from "../../models/definitions";
import type { MessageParams, ProblemCode } from "../../problems";
import type { Where } from "../../query/select";
import type { PendingRecord } from "../write/pending";

/** A condition that a save tests in SQL for each record that it applies to. */
export interface Check {
  /** The fields on which the problem is reported. If empty, it is reported on the whole record. */
  fields: Field[];
  code: ProblemCode;
  params?: MessageParams;
  /** A rule covers several values, so its problem is reported in addition to any that those fields already have. */
  isRule?: boolean;
  /** It holds for drafts too. */
  bindsDrafts?: boolean;
  /** The advisory lock that makes these saves run one at a time, so that each sees what the previous one stored. */
  advisoryLockId?: number;
  concerns(record: PendingRecord): boolean;
  /** Whether a record fails. With `clashesIn`, it is instead the id of the record that it clashes with. */
  fails: Where;
  clashesIn?: Model;
  /** The fields that the two records share, if there are more than `fields`. */
  clashesOn?: Field[];
}

import type { Store } from "../store";
import { belongs, isId, oldVersions, overlaid, relation, stamp, unsaved } from "./relations";
import { column, total } from "./slots";
import { constrain, create, uniqueKey, violation } from "./tables";
import { insert, keepTotals, lock, lockAndFollow, lockReferring, remove, reserveIds, update } from "./writes";

/** Keeps each model, with its subtypes, in a table of one fixed shape, with the values in JSONB. */
export const documents: Store = {
  ...{ relation, oldVersions, unsaved, overlaid, belongs, column, total, uniqueKey, stamp, isId },
  ...{ lock, lockReferring, lockAndFollow, reserveIds, insert, update, remove, keepTotals },
  ...{ create, constrain, violation },
};

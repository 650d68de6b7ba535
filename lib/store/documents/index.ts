import type { Store } from "../store";
import { isId, oldVersions, relation, stamp, unsaved } from "./relations";
import { column } from "./slots";
import { constrain, create, uniqueKey, violation } from "./tables";
import { insert, lock, lockReferring, remove, update } from "./writes";

/** Keeps each model in a table of one fixed shape, with the values in JSONB. */
export const documents: Store = {
  relation,
  oldVersions,
  unsaved,
  column,
  uniqueKey,
  stamp,
  isId,
  lock,
  lockReferring,
  insert,
  update,
  remove,
  create,
  constrain,
  violation,
};

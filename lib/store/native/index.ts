import { sql } from "../../db/sql";
import type { Store } from "../store";
import { fillBlank, findBlank, redate } from "./amendments";
import { addLinks, clearSlot, fillSlot, remembers, reserveSlot, unconverted } from "./conversions";
import { move, unconstrain } from "./moving";
import { belongs, hasId, overlaid, relation, stamp, unsaved } from "./relations";
import { lock, lockAndFollow, lockReferring } from "./row-locks";
import { column, total, uniqueKey } from "./slots";
import { prepareVersionReads } from "./statistics";
import { constrain, create, period, violation } from "./tables";
import { twinKeys } from "./twins";
import {
  asOf,
  erase,
  eraseStranded,
  joinDeletion,
  latestWrites,
  listTrash,
  findInTrash,
  oldVersions,
  versions,
  withTrash,
} from "./versions";
import { joinedTexts, readingWhole, size } from "./whole-rows";
import { insert, keepTotals, remove, reserveIds, revive, update } from "./writes";

/** Keeps each model, with its subtypes, in a table of one fixed shape, with the values in JSONB. */
export const native: Omit<Store, "dayKey" | "refersTo" | "isId"> = {
  traits: () => ({
    assignsIds: false,
    hasTrash: true,
    hasOtherWriters: false,
    hasForeignKeys: false,
    mayFail: false,
    mayBeSlow: false,
  }),
  ...{ relation, unsaved, overlaid, belongs, column, total, uniqueKey, twinKeys, period, stamp, hasId },
  ...{ readingWhole, size, joinedTexts },
  readOnce: (_, relation) => relation,
  idOrder: () => [],
  indexedOrder: () => undefined,
  indexedTest: () => undefined,
  columnTexts: async () => [],
  forgetIfDeleted: async () => undefined,
  creationStamp: () => sql`NULL::text`,
  isKeptForRecord: () => sql`true`,
  ...{
    lock,
    lockReferring,
    lockAndFollow,
    reserveIds,
    insert,
    update,
    remove,
    keepTotals,
    findBlank,
    fillBlank,
    redate,
  },
  ...{
    versions,
    oldVersions,
    asOf,
    withTrash,
    latestWrites,
    listTrash,
    findInTrash,
    joinDeletion,
    prepareVersionReads,
    revive,
    erase,
    eraseStranded,
  },
  ...{ reserveSlot, fillSlot, clearSlot, addLinks, move, unconstrain, unconverted, remembers },
  ...{ create, constrain, violation },
};

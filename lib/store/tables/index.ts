import { type AdoptedModel, isPhysical } from "../../models/tables";
import type { RecordStore } from "../store";
import { indexedOrder, indexedTest } from "./indexed";
import { mirror } from "./links";
import { hasId, idOrder, overlaid, readOnce, unsaved, versions } from "./relations";
import { creationStampOf, forgetIfDeleted, isKeptForRecord, noteCreationStamps } from "./reused-keys";
import { rows } from "./rows";
import { fillSlot, latestWrites } from "./snapshots";
import { columnTexts } from "./texts";
import { insert, lock, lockAndFollow, lockReferring, remove, update } from "./writes";

/** Reads and writes a table that another program owns. It never changes the table's definition. */
export const tables: RecordStore<AdoptedModel> = {
  traits: ({ table }) => ({
    assignsIds: true,
    hasTrash: false,
    hasOtherWriters: true,
    hasForeignKeys: true,
    mayFail: true,
    mayBeSlow: !isPhysical(table),
  }),
  ...{ relation: rows, unsaved, overlaid, readOnce, hasId, idOrder, indexedOrder, indexedTest },
  ...{ lock, lockReferring, lockAndFollow, insert, update, remove, fillSlot, columnTexts, forgetIfDeleted },
  creationStamp: creationStampOf,
  isKeptForRecord,
  versions,
  latestWrites,
  // The last snapshot is a copy too, and is written when its version begins.
  oldVersions: (model) => versions(model, undefined, { endsAtOnce: true }),
  withTrash: rows,
  // Its past is not known. Today's rows only give the titles of references from a model whose past is.
  asOf: (model, _, wanted) => rows(model, wanted),
  findInTrash: async () => new Map(),
  async create(db, { table }) {
    if (table.link) await mirror(db, { ...table, link: table.link });
  },
  constrain: noteCreationStamps,
};

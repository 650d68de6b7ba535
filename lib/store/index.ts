import { type Sql, sql, trusted } from "../db/sql";
import type { Field, Model } from "../models/definitions";
import { idParts, targetIdParts } from "../models/tables";
import { native } from "./native";
import { column, named, slotText } from "./native/slots";
import { fitsKey, isId } from "./ids";
import { comparable } from "./sql-types";
import type { RecordStore, Store } from "./store";
import { tables } from "./tables";
import { refersTo } from "./tables/relations";
import { slotName } from "./tables/rows";

/** A model's store is chosen here, and nowhere else. */
function storeOf(model: Model): RecordStore {
  return model.table ? (tables as RecordStore) : native;
}

/** An adopted table's custom fields are stored in the same way as a native record's fields. */
function anyColumn(field: Field, alias: Sql): Sql {
  return field.columns ? named(field, sql`${alias}.${trusted(slotName(field))}`) : column(field, alias);
}

export const store: Store = {
  ...native,
  column: anyColumn,
  dayKey: (field, alias) => (field.columns ? anyColumn(field, alias) : slotText(field, alias)),
  uniqueKey: (field, alias) =>
    field.columns ? comparable(field, anyColumn(field, alias)) : native.uniqueKey(field, alias),
  refersTo: (field, alias, id) =>
    field.columns ? refersTo(field, alias, id) : isId(targetIdParts(field), column(field, alias), id),
  isId: (model, text) => fitsKey(idParts(model), text),

  traits: (model) => storeOf(model).traits(model),
  relation: (model, ...rest) => storeOf(model).relation(model, ...rest),
  unsaved: (model, ...rest) => storeOf(model).unsaved(model, ...rest),
  overlaid: (model, ...rest) => storeOf(model).overlaid(model, ...rest),
  readOnce: (model, ...rest) => storeOf(model).readOnce(model, ...rest),
  hasId: (model, ...rest) => storeOf(model).hasId(model, ...rest),
  idOrder: (model, ...rest) => storeOf(model).idOrder(model, ...rest),
  indexedOrder: (model, ...rest) => storeOf(model).indexedOrder(model, ...rest),
  indexedTest: (model, ...rest) => storeOf(model).indexedTest(model, ...rest),
  creationStamp: (model, ...rest) => storeOf(model).creationStamp(model, ...rest),
  isKeptForRecord: (model, ...rest) => storeOf(model).isKeptForRecord(model, ...rest),
  versions: (model, ...rest) => storeOf(model).versions(model, ...rest),
  oldVersions: (model) => storeOf(model).oldVersions(model),
  asOf: (model, ...rest) => storeOf(model).asOf(model, ...rest),
  withTrash: (model, ...rest) => storeOf(model).withTrash(model, ...rest),
  latestWrites: (model, ...rest) => storeOf(model).latestWrites(model, ...rest),

  lock: (db, model, ...rest) => storeOf(model).lock(db, model, ...rest),
  lockReferring: (db, model, ...rest) => storeOf(model).lockReferring(db, model, ...rest),
  lockAndFollow: (db, model, ...rest) => storeOf(model).lockAndFollow(db, model, ...rest),
  insert: (author, model, ...rest) => storeOf(model).insert(author, model, ...rest),
  update: (author, model, ...rest) => storeOf(model).update(author, model, ...rest),
  remove: (author, model, ...rest) => storeOf(model).remove(author, model, ...rest),
  findInTrash: (db, model, ...rest) => storeOf(model).findInTrash(db, model, ...rest),
  columnTexts: (db, model, ...rest) => storeOf(model).columnTexts(db, model, ...rest),
  forgetIfDeleted: (db, model, ...rest) => storeOf(model).forgetIfDeleted(db, model, ...rest),
  fillSlot: (db, model, ...rest) => storeOf(model).fillSlot(db, model, ...rest),
  create: (db, model) => storeOf(model).create(db, model),
  constrain: (db, model, ...rest) => storeOf(model).constrain(db, model, ...rest),
};

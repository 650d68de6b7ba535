import { InvalidValue } from "../../fields/field-type";
import { named } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import { isStored, type Model, rootId } from "../../models/definitions";
import { checkStoredValue, type RawRecord } from "../../store/native/inspection";
import { aboutField, type Fault, faultAt } from "./fault";

/** The record's stored subtype, if that is a model whose records belong in this table. */
function subtypeOf(catalog: Catalog, root: Model, { subtype }: RawRecord): Model | undefined {
  const model = catalog.findModel(subtype);
  return model && rootId(model) === root.id && !model.abstract ? model : undefined;
}

/** Checks only the current fields, and ignores other data, such as the value of a removed field. */
export function valueFaults(catalog: Catalog, root: Model, record: RawRecord): Fault[] {
  const { id, data } = record;
  const model = subtypeOf(catalog, root, record);
  if (!model) {
    return [faultAt(root, id, { path: "", code: "stored_subtype", params: { model: named(root) } })];
  }
  if (!data) return [faultAt(model, id, { path: "", code: "stored_shapeless" })];
  return model.fields.filter(isStored).flatMap((field) => {
    try {
      checkStoredValue(field, data, catalog.timeZone);
      return [];
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      return faultAt(model, id, aboutField(field, error.code, error.params));
    }
  });
}

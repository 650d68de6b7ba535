import { type FieldTypeName, fieldTypeNames, fieldTypes } from "@/lib/fields";
import { isSettable } from "@/lib/models/tables/column-types";
import type { Field, Model } from "@/lib/models/definitions";
import { type Column, columnsNamed, keyNames, readOnlyCause } from "@/lib/models/tables";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { areUnique, canHold } from "@/lib/schema/check/tables";

/** What the designer offers for an adopted table. The planner still checks every change. */

export function columnsOf({ column }: FieldBlueprint): string[] {
  return [column ?? []].flat();
}

const fits = (column: Column, type: FieldTypeName): boolean =>
  !fieldTypes[type].generated && canHold(column, { type });

/** The columns that a new field of this type could use. A composite reference may share columns with other fields. */
export function columnsFor({ table, fields }: Model, type: FieldTypeName): Column[] {
  const isFree = ({ name }: Column): boolean => !fields.some(({ columns }) => `${columns}` === name);
  return (
    table?.columns.filter((column) => fits(column, type) && (type === "reference" || isFree(column))) ?? []
  );
}

export function typesFor(model: Model, field: Field | undefined): readonly FieldTypeName[] {
  if (model.table && field?.columns) {
    const [only, ...more] = columnsNamed(model.table, field.columns);
    return only && more.length === 0 ? fieldTypeNames().filter((type) => fits(only, type)) : [field.type];
  }
  if (!readOnlyCause(model)) return fieldTypeNames();
  const storesNothing = (type: FieldTypeName): boolean => fieldTypes[type].kind === undefined;
  return fieldTypeNames().filter(
    (type) => storesNothing(type) || (field ? type === field.type : columnsFor(model, type).length > 0),
  );
}

export function mayBeUnique({ table }: Model, draft: FieldBlueprint): boolean {
  return !table || areUnique(table, columnsOf(draft));
}

export function mayBeWritten({ table }: Model, draft: FieldBlueprint): boolean {
  const columns = table ? columnsNamed(table, columnsOf(draft)) : [];
  return !table || columns.length === 0 || columns.some(isSettable);
}

/** An adopted model must have a key to be a target, and must be the only target. */
export function mayBeTarget(model: Model, chosen: Model[]): boolean {
  if (chosen.includes(model)) return true;
  return model.table
    ? chosen.length === 0 && keyNames(model.table).length > 0
    : !chosen.some(({ table }) => table);
}

import type { Expression } from "../../formula/expression";
import { writeFormula } from "../../formula/saved";
import type { Catalog } from "../../models/catalog";
import type { Field, SavedFormula } from "../../models/definitions";
import type { Assignment, ValuesBlueprint } from "../../models/steps";

export interface CheckedAssignment {
  /** The key under which a save takes the value. */
  key: string;
  field: Field;
  value: Expression;
}

export function exportAssignments(values: Assignment[], catalog: Catalog): ValuesBlueprint {
  return Object.fromEntries(
    values.map(({ field, value }) => [writeFormula(field, catalog), writeFormula(value, catalog)]),
  );
}

export function formulasOfAssignments(values: Assignment[]): SavedFormula[] {
  return values.flatMap(({ field, value }) => [field, value]);
}

import { canTotal, kindOf } from "../../fields/traits";
import { isSum } from "../../formula/functions/aggregates";
import { fieldOf, inputsOf, partsOf } from "../../formula/expression";
import type { Formulas } from "../../formula/formulas";
import type { Field, Model } from "../../models/definitions";

export function holdsMoney(formulas: Formulas, field: Field): boolean {
  return formulas.asTyped(field).settings.currency !== undefined || formulas.hasVaryingCurrency(field);
}

function summedBy(formulas: Formulas, owner: Model): Set<number | undefined> {
  const parts = owner.fields
    .filter((field) => field.formulas.formula)
    .flatMap((field) => partsOf(formulas.value(owner, field), { deep: true }));
  return new Set(parts.flatMap(({ part }) => (isSum(part) ? part.args.map((arg) => fieldOf(arg)?.id) : [])));
}

/**
 * The columns of inline rows that have a total beneath them. A sum of unit prices would mislead, so a column needs a
 * sign that it adds up: the owner sums it, or it is a duration, the only number, or money worked out from a quantity.
 */
export function totalledColumns(formulas: Formulas, owner: Model, child: Model, columns: Field[]): Field[] {
  const summed = summedBy(formulas, owner);
  const isMoney = (field: Field): boolean => holdsMoney(formulas, field);
  const numbers = columns.filter((column) => {
    const { type, settings } = formulas.asTyped(column);
    return canTotal(type) && !settings.percent && !settings.ungrouped;
  });
  const isExtended = (column: Field): boolean => {
    const { formula } = column.formulas;
    if (!formula || formula.some((part) => typeof part === "string" && part.includes("/"))) return false;
    const inputs = inputsOf(formulas.value(child, column));
    return numbers.some((other) => inputs.has(other) && !isMoney(other));
  };
  return numbers.filter(
    (column) =>
      summed.has(column.id) ||
      kindOf(formulas.asTyped(column).type) === "duration" ||
      (isMoney(column) && (numbers.length === 1 || isExtended(column))),
  );
}

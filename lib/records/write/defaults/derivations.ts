import { type Expression, inputsOf } from "../../../formula/expression";
import type { Formulas } from "../../../formula/formulas";
import { type Field, fieldsByIds, type Model } from "../../../models/definitions";
import { fitted } from "../stage/typed-values";

function derivation(formulas: Formulas, model: Model, field: Field): Expression | undefined {
  const formula =
    formulas.find(field, "defaultFormula") ??
    (field.default === undefined ? formulas.find(field, "updateFormula") : undefined);
  const { from } = field.settings;
  // A subtype's own default outranks the formula that it inherits.
  if (formula && model.overrides?.[field.id]?.default === undefined) return fitted(formula, field);
  const [source] = fieldsByIds(model, from === undefined ? [] : [from]);
  return source && formulas.value(model, source);
}

/** The fields whose first value comes from others, each after those that it reads. */
export function derivations(formulas: Formulas, model: Model): Map<Field, Expression> {
  const ordered = new Map<Field, Expression>();
  const visited = new Set<Field>();
  const visit = (field: Field): void => {
    const expression = visited.has(field) ? undefined : derivation(formulas, model, field);
    visited.add(field);
    if (!expression) return;
    inputsOf(expression).forEach(visit);
    ordered.set(field, expression);
  };
  model.fields.forEach(visit);
  return ordered;
}

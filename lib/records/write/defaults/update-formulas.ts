import { type Expression, inputsOf } from "../../../formula/expression";
import { Formulas } from "../../../formula/formulas";
import { sameJson } from "../../../json";
import type { Field, Model } from "../../../models/definitions";
import type { Context } from "../../../query/context";
import { evaluate } from "../evaluate";
import type { PendingRecord } from "../pending";
import { fitted } from "../stage/typed-values";

/** The fields that every edit works out again, such as "Last edited by". A new record gets them as defaults. */

/** Each comes after those that it reads. */
export function updateFormulas(formulas: Formulas, model: Model): Map<Field, Expression> {
  const ordered = new Map<Field, Expression>();
  const visited = new Set<Field>();
  const visit = (field: Field): void => {
    const formula = visited.has(field) ? undefined : formulas.find(field, "updateFormula");
    visited.add(field);
    if (!formula) return;
    inputsOf(formula).forEach(visit);
    ordered.set(field, fitted(formula, field));
  };
  model.fields.forEach(visit);
  return ordered;
}

/** A revert, or a file that was exported earlier, brings an old value along. It is neither a change nor a conflict. */
export function dropSentStamps({ isNew, values, chosen }: PendingRecord): void {
  for (const field of isNew ? [] : values.keys()) {
    if (!field.formulas.updateFormula) continue;
    values.delete(field);
    chosen.delete(field);
  }
}

/** Call it with the edits that change their records. */
export async function applyUpdateFormulas(
  context: Context,
  model: Model,
  edits: PendingRecord[],
): Promise<void> {
  const formulas = Formulas.of(context.catalog);
  for (const [field, formula] of updateFormulas(formulas, model)) {
    const results = await evaluate(context, model, edits, (projection) => {
      const [before, after] = [projection.bare(formulas.value(model, field)), projection.bare(formula)];
      return (row) => ({ before: before(row), after: after(row) });
    });
    for (const [record, { before, after }] of results) {
      record.set(field, after);
      if (!record.gains(field) && sameJson(record.values.get(field), before)) record.values.delete(field);
      else record.stored &&= new Map(record.stored).set(field, before);
    }
  }
}

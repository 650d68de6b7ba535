import { sql } from "../../../db/sql";
import { apply, type Expression } from "../../../formula/expression";
import { Formulas } from "../../../formula/formulas";
import { named } from "../../../i18n/text";
import { sameJson } from "../../../json";
import { type Field, writtenFields, type Model } from "../../../models/definitions";
import type { Context } from "../../../query/context";
import { evaluate } from "../evaluate";
import type { PendingRecord } from "../pending";

/** Rounds a formula's result to what a field can hold. */
export function fitted(result: Expression, { settings: { scale } }: Field): Expression {
  return scale === undefined ? result : apply(`round($1, ${scale})`, [result], { kind: "decimal", scale });
}

/** Carries out `writes`: a value typed into a computed field sets the fields that it is computed from. `sent` has the fields that each record was given, which must agree. */
export async function applyWrites(
  context: Context,
  model: Model,
  sent: Map<PendingRecord, Set<Field>>,
): Promise<void> {
  const formulas = Formulas.of(context.catalog);
  for (const field of model.fields.filter(({ writes }) => writes)) {
    const typedField = formulas.asTyped(field);
    const targets = writtenFields(model, field);
    // `$value` travels in the computed field's own slot, which is otherwise unused.
    const patches = [...sent.keys()]
      .filter(({ typed }) => typed.has(field))
      .map((record) => ({
        ...record,
        record,
        values: new Map([...record.values, [typedField, record.typed.get(field)]]),
      }));
    const results = await evaluate(context, model, patches, (projection, select) => {
      const [shown, typed] = [field, typedField].map((source) => select.value(formulas.value(model, source)));
      const agrees = projection.isTrue(sql`${shown} IS NOT DISTINCT FROM ${typed}`);
      const readers = targets.map((target) => ({
        target,
        read: projection.bare(fitted(formulas.checkWrite(field, target).expression, target)),
      }));
      return (row) => (agrees(row) ? [] : readers.map(({ target, read }) => ({ target, value: read(row) })));
    });
    for (const [{ record }, writes] of results) {
      const isLost =
        record.typed.get(field) !== null && writes.length > 0 && writes.every(({ value }) => value === null);
      if (isLost) record.refuse(field, "writes_nothing");
      for (const { target, value } of writes) {
        const given = record.values.get(target);
        record.set(target, value);
        record.chosen.add(target);
        if (sent.get(record)?.has(target) && !sameJson(given, record.values.get(target))) {
          record.refuse(field, "writes_disagree", { other: named(target) });
        }
      }
      // Another computed field that writes the same must agree with this one.
      for (const target of targets) sent.get(record)?.add(target);
    }
  }
}

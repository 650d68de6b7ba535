import { type Sql, sql } from "../db/sql";
import { inputsOf } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { named } from "../i18n/text";
import { type Field, isWritableType, type Model } from "../models/definitions";
import type { ProblemCode } from "../problems";
import type { Context } from "../query/context";
import type { Select } from "../query/select";
import { store } from "../store";
import { FieldConditions } from "./conditions";
import { evaluate } from "./evaluate";
import type { PendingRecord } from "./pending";

interface Check {
  field: Field;
  code: ProblemCode;
  concerns(record: PendingRecord): boolean;
  fails(select: Select): Sql;
}

/** Checks that the targets of changed references exist, and keeps them from being deleted meanwhile. */
export async function holdTargets(context: Context, model: Model, batch: PendingRecord[]): Promise<void> {
  for (const field of model.fields) {
    const target = context.catalog.findModel(field.settings.to);
    const referring = batch.filter(({ values }) => typeof values.get(field) === "string");
    if (!target || referring.length === 0) continue;
    const ids = new Set(referring.map(({ values }) => String(values.get(field))));
    const found = new Set(await store.lock(context.db, target, [...ids], "refer"));
    for (const record of referring.filter(({ values }) => !found.has(String(values.get(field))))) {
      record.refuse(field, "no_such_target", { model: named(target) });
      record.values.set(field, null);
    }
  }
}

function checksOf({ catalog }: Context, model: Model, field: Field): Check[] {
  const conditions = (select: Select): FieldConditions => new FieldConditions(catalog, select, model, field);
  const choices = Formulas.of(catalog).find(model, field, "choices");
  const checks: Check[] = [];
  if (field.required || field.formulas.requiredWhen) {
    const isConditional =
      field.formulas.requiredWhen !== undefined || field.formulas.visibleWhen !== undefined;
    checks.push({
      field,
      code: "required",
      concerns: ({ id, values }) =>
        values.has(field) ? values.get(field) === null : id === null || isConditional,
      fails: (select) => conditions(select).missing,
    });
  }
  if (choices) {
    // A target that has changed since it was chosen does not block an edit that has nothing to do with it.
    const inputs = [field, ...inputsOf(choices, "edited")];
    checks.push({
      field,
      code: "not_in_choices",
      concerns: (record) =>
        inputs.some((input) => record.values.has(input)) && !inputs.some((input) => record.isRefused(input)),
      fails: (select) => sql`NOT ${conditions(select).fits}`,
    });
  }
  if (field.unique) {
    // The index is what holds under a race. Asking first reports a duplicate together with the other problems.
    checks.push({
      field,
      code: "duplicate",
      concerns: ({ values }) => (values.get(field) ?? null) !== null,
      fails: ({ source, id }) => sql`EXISTS (
        SELECT FROM ${store.relation(model)} other
        WHERE ${store.uniqueKey(field, sql`other`)} = ${store.uniqueKey(field, source.alias)} AND other.id IS DISTINCT FROM ${id}
      )`,
    });
  }
  return checks;
}

/** Checks what only the database can tell, in at most one query for the whole batch. */
export async function checkConditions(
  context: Context,
  model: Model,
  batch: PendingRecord[],
  { except }: { except?: ProblemCode } = {},
): Promise<void> {
  const checks = model.fields
    .filter(isWritableType)
    .flatMap((field) => checksOf(context, model, field))
    .filter((check) => check.code !== except && batch.some(check.concerns));
  if (checks.length === 0) return;
  const results = await evaluate(context, model, batch, (projection, select) => {
    const readers = checks.map((check) => ({ check, fails: projection.isTrue(check.fails(select)) }));
    return (row) => readers.filter(({ fails }) => fails(row)).map(({ check }) => check);
  });
  for (const [record, failed] of results) {
    for (const { field, code } of failed.filter((check) => check.concerns(record)))
      record.refuse(field, code);
  }
}

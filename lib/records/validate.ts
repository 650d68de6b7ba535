import { type Sql, sql } from "../db/sql";
import { inputsOf, inputsThrough, narrow } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { type Field, fieldsByIds, isWritableType, type Model } from "../models/definitions";
import type { MessageParams, ProblemCode } from "../problems";
import type { Context } from "../query/context";
import { relationOf, type Select } from "../query/select";
import { store } from "../store";
import { FieldConditions } from "./conditions";
import { evaluate } from "./evaluate";
import type { PendingRecord } from "./pending";
import { brokenRule, ruleKey } from "./rules";
import { isContested } from "./totals";

interface Check {
  /** Where its problem is reported. */
  fields: Field[];
  code: ProblemCode;
  params?: MessageParams;
  concerns(record: PendingRecord): boolean;
  fails(select: Select): Sql;
}

/** Checks that the targets of changed references exist, and keeps them from being deleted meanwhile. */
export async function holdTargets(
  { db, catalog }: Context,
  model: Model,
  batch: PendingRecord[],
  staged: PendingRecord[],
): Promise<void> {
  for (const field of model.fields.filter(({ type }) => type === "reference")) {
    const referring = batch.filter(({ values }) => typeof values.get(field) === "string");
    if (referring.length === 0) continue;
    const ids = new Set(referring.map(({ values }) => String(values.get(field))));
    const found = new Map<string | null, Model | undefined>();
    for (const target of catalog.targetsOf(field)) {
      const locked = await store.lock(
        db,
        target,
        [...ids],
        isContested(catalog, target) ? "delete" : "refer",
      );
      for (const [id, subtype] of locked) found.set(id, catalog.findModel(subtype));
    }
    for (const other of staged) {
      if (other.id !== null && (other.isNew || other.was)) found.set(other.id, other.model);
    }
    for (const record of referring) {
      const target = found.get(String(record.values.get(field)));
      if (
        target &&
        catalog.canPointTo(field, target) &&
        catalog.isA(target, record.claims.get(field) ?? target)
      ) {
        continue;
      }
      record.refuseTarget(field, "no_such_target");
      record.values.set(field, null);
    }
  }
}

/** The choices of a many-to-many hold for each of its links, whichever side or way that is made from. */
function linkChecks({ catalog }: Context, model: Model): Check[] {
  const formulas = Formulas.of(catalog);
  return catalog.allFields.flatMap(({ model: owner, field }) => {
    const [link, [target]] = [catalog.linkOf(field), catalog.targetsOf(field)];
    const choices = link && target && catalog.isA(model, link.model) && formulas.find(field, "choices");
    if (!choices) return [];
    const fails = (select: Select): Sql => {
      const edited = select.follow(narrow(formulas.value(model, link.near), owner));
      const subject = select.follow(narrow(formulas.value(model, link.far), target));
      return sql`(${subject.alias}.id, ${edited.alias}.id) IS NOT NULL AND ${select.condition(choices, { subject, edited })} IS NOT TRUE`;
    };
    return {
      fields: [link.far],
      code: "not_in_choices",
      concerns: ({ values }) => values.has(link.near) || values.has(link.far),
      fails,
    };
  });
}

function ruleChecks(context: Context, model: Model): Check[] {
  return context.catalog.lineage(model).flatMap((owner) =>
    (owner.rules ?? []).map((rule): Check => {
      const fields = fieldsByIds(model, rule.fields);
      return {
        fields,
        ...brokenRule(model, rule),
        concerns: (record) =>
          (record.was !== undefined || fields.some((field) => record.values.has(field))) &&
          !fields.some((field) => record.isRefused(field)),
        fails: ({ source, id }) => sql`EXISTS (
          SELECT FROM ${relationOf(context, owner)} other
          WHERE (${ruleKey(model, rule, sql`other`)}) = (${ruleKey(model, rule, source.alias)}) AND other.id IS DISTINCT FROM ${id}
        )`,
      };
    }),
  );
}

function checksOf(context: Context, model: Model, field: Field): Check[] {
  const { catalog } = context;
  const conditions = (select: Select): FieldConditions => new FieldConditions(catalog, select, model, field);
  const choices = Formulas.of(catalog).find(field, "choices");
  const checks: Check[] = [];
  if (field.required || field.formulas.requiredWhen) {
    const isConditional =
      field.formulas.requiredWhen !== undefined || field.formulas.visibleWhen !== undefined;
    checks.push({
      fields: [field],
      code: "required",
      concerns: (record) =>
        record.values.has(field)
          ? record.values.get(field) === null
          : record.gains(field) || record.touches(field) || isConditional,
      fails: (select) => conditions(select).missing,
    });
  }
  if (choices) {
    // A target that has changed since it was chosen does not block an edit that has nothing to do with it.
    const inputs = [...(field.type === "reference" ? [field] : []), ...inputsOf(choices, ["edited"])];
    // A row that is saved with its parent is one form with it, though, so the parent's changes count.
    const isMovedByParent = ({ parent }: PendingRecord): boolean =>
      parent !== undefined &&
      [...inputsThrough(choices, parent.field)].some((input) => parent.record.touches(input));
    checks.push({
      fields: [field],
      code: "not_in_choices",
      concerns: (record) =>
        (inputs.some((input) => record.touches(input)) || isMovedByParent(record)) &&
        !inputs.some((input) => record.isRefused(input)),
      fails: (select) => sql`NOT ${conditions(select).fits}`,
    });
  }
  if (field.unique) {
    // The index is what holds under a race. Asking first reports a duplicate together with the other problems.
    checks.push({
      fields: [field],
      code: "duplicate",
      concerns: ({ values }) => (values.get(field) ?? null) !== null,
      fails: ({ source, id }) => sql`EXISTS (
        SELECT FROM ${relationOf(context, catalog.findField(field.id)?.model ?? model)} other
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
    .concat(linkChecks(context, model), ruleChecks(context, model))
    .filter((check) => check.code !== except && batch.some(check.concerns));
  if (checks.length === 0) return;
  const results = await evaluate(context, model, batch, (projection, select) => {
    const readers = checks.map((check) => ({ check, fails: projection.isTrue(check.fails(select)) }));
    return (row) => readers.filter(({ fails }) => fails(row)).map(({ check }) => check);
  });
  for (const [record, failed] of results) {
    for (const { fields, code, params } of failed.filter((check) => check.concerns(record))) {
      for (const field of fields) record.refuse(field, code, params);
    }
  }
}

import { type Sql, sql } from "../../db/sql";
import { inputsOf, inputsThrough, narrow } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { systemField } from "../../formula/system-fields";
import type { Field, Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import type { Select } from "../../query/select";
import type { Check } from "./check";
import { FieldConditions } from "./conditions";
import type { PendingRecord } from "../write/pending";
import { rivalOf } from "./rules";

/** The checks that come from the settings of one field. */

function required({ catalog }: Context, model: Model, field: Field): Check | undefined {
  const { requiredWhen, visibleWhen } = field.formulas;
  if (!field.required && !requiredWhen) return undefined;
  return {
    fields: [field],
    code: "required",
    concerns: (record) =>
      record.values.has(field)
        ? record.values.get(field) === null
        : record.gains(field) ||
          record.isFinishing ||
          record.touches(field) ||
          Boolean(requiredWhen ?? visibleWhen),
    fails: (select) => new FieldConditions(catalog, select, model, field).missing,
  };
}

function inChoices({ catalog }: Context, model: Model, field: Field): Check | undefined {
  const choices = Formulas.of(catalog).find(field, "choices");
  if (!choices) return undefined;
  // A target that has changed since it was chosen does not block an edit that has nothing to do with it.
  const inputs = [...(field.type === "reference" ? [field] : []), ...inputsOf(choices, ["edited"])];
  const isChosen = (record: PendingRecord): boolean =>
    record.isFinishing || inputs.some((input) => record.chooses(input));
  // A row that is saved with its parent is one form with it, though, so the parent's changes count.
  const isMovedByParent = ({ parent }: PendingRecord): boolean =>
    parent !== undefined &&
    [...inputsThrough(choices, parent.field)].some((input) => parent.record.touches(input));
  return {
    fields: [field],
    code: "not_in_choices",
    bindsDrafts: true,
    concerns: (record) =>
      (isChosen(record) || isMovedByParent(record)) && !inputs.some((input) => record.isRefused(input)),
    fails: (select) => sql`NOT ${new FieldConditions(catalog, select, model, field).fits}`,
  };
}

/** Only its own children and links can point to a draft. */
function notToDraft({ catalog }: Context, model: Model, field: Field): Check | undefined {
  const canMeetOne = catalog.targetsOf(field).some((target) => catalog.mayHaveDrafts(target));
  if (field.type !== "reference" || !canMeetOne) return undefined;
  const formulas = Formulas.of(catalog);
  const target = formulas.value(model, field);
  const isOwner = (record: PendingRecord): boolean =>
    record.reportsTo
      ? !record.claims.has(field)
      : field.settings.onDelete === "cascade" || record.parent?.field === field;
  return {
    fields: [field],
    code: "refers_to_draft",
    bindsDrafts: true,
    concerns: (record) => record.chooses(field) && !isOwner(record),
    fails: (select) => select.value(systemField(formulas, target, "_draft") ?? target),
  };
}

/** The index is what holds under a race. Asking first reports a duplicate together with the other problems. */
function unique(context: Context, _: Model, field: Field): Check | undefined {
  // A table speaks for its own constraints, and by its own idea of what is the same.
  if (!field.unique || field.columns) return undefined;
  const owner = context.catalog.ownerOf(field);
  return {
    fields: [field],
    code: "duplicate",
    concerns: ({ values, isFinishing }) => isFinishing || (values.get(field) ?? null) !== null,
    fails: rivalOf(context, owner, [field]),
    clashesIn: owner,
  };
}

export function fieldChecks(context: Context, model: Model, field: Field): Check[] {
  return [required, notToDraft, inChoices, unique].flatMap((check) => check(context, model, field) ?? []);
}

/** The choices of a many-to-many hold for each of its links, whichever side or way that is made from. */
export function linkChecks({ catalog }: Context, model: Model): Check[] {
  const formulas = Formulas.of(catalog);
  return catalog.manyToManysIn(model).flatMap(({ model: owner, field, link }) => {
    const [target] = catalog.targetsOf(field);
    const choices = target && catalog.isA(model, link.model) && formulas.find(field, "choices");
    if (!choices) return [];
    const fails = (select: Select): Sql => {
      const edited = select.follow(narrow(formulas.value(model, link.near), owner));
      const subject = select.follow(narrow(formulas.value(model, link.far), target));
      return sql`(${subject.alias}.id, ${edited.alias}.id) IS NOT NULL AND ${select.condition(choices, { subject, edited })} IS NOT TRUE`;
    };
    return {
      fields: [link.far],
      code: "not_in_choices",
      bindsDrafts: true,
      concerns: (record) => record.chooses(link.near) || record.chooses(link.far),
      fails,
    };
  });
}

import { type Sql, sql } from "../../db/sql";
import { inputsOf, inputsThrough, narrow } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { systemField } from "../../formula/check/system-fields";
import type { Field, Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import type { Select } from "../../query/select";
import { patchText } from "../../store/patch-text";
import type { Check } from "./check";
import { FieldConditions } from "./conditions";
import type { PendingRecord } from "../write/pending";
import { findClash } from "./rules";

/** The checks that come from the settings of one field. */

function required({ catalog }: Context, model: Model, field: Field): Check | undefined {
  const { requiredWhen, visibleWhen } = field.formulas;
  if (!field.required && !requiredWhen) return undefined;
  return {
    fields: [field],
    code: "required",
    concerns: (record) =>
      record.values.has(field)
        ? record.values.get(field) === null && typeof patchText(record, field) !== "string"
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
  // If a target has changed since it was chosen, that does not block an unrelated edit.
  const inputs = [...(field.type === "reference" ? [field] : []), ...inputsOf(choices, ["edited"])];
  const isChosen = (record: PendingRecord): boolean =>
    record.isFinishing || inputs.some((input) => record.chooses(input));
  // But a row that is saved with its parent is part of the same form, so the parent's changes do count.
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

/** Only a draft's own children and links may point to it. */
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

/** The unique index is what prevents races. Checking first lets a duplicate be reported with the other problems. */
function unique(context: Context, _: Model, field: Field): Check | undefined {
  // An adopted table enforces its own unique constraints, with its own definition of equality.
  if (!field.unique || field.columns) return undefined;
  const owner = context.catalog.ownerOf(field);
  return {
    fields: [field],
    code: "duplicate",
    concerns: ({ values, isFinishing }) => isFinishing || (values.get(field) ?? null) !== null,
    fails: findClash(context, owner, [field]),
    clashesIn: owner,
  };
}

export function fieldChecks(context: Context, model: Model, field: Field): Check[] {
  return [required, notToDraft, inChoices, unique].flatMap((check) => check(context, model, field) ?? []);
}

/** A many-to-many's choices apply to every link, however it is created and from whichever side. */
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

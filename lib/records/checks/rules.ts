import { allOf, joined, nothing, type Sql, sql } from "../../db/sql";
import { inputsOf, root, usesRoot } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { labelFormula } from "../../formula/saved/labelled";
import type { Locale } from "../../i18n/locale";
import { messagesIn } from "../../i18n/messages";
import { labelOf, translate } from "../../i18n/text";
import type { Catalog, OwnedRule } from "../../models/catalog";
import {
  asIn,
  type Field,
  fieldsByIds,
  type Model,
  periodFields,
  rootId,
  type Rule,
} from "../../models/definitions";
import type { Problem } from "../../problems";
import type { Context } from "../../query/context";
import { relationOf } from "../../query/from";
import { ruleConditions } from "../../query/rule-conditions";
import type { Where } from "../../query/select";
import { store } from "../../store";
import type { Patch } from "../../store/store";

/** The SQL and the message for each type of rule. Rules do not apply to drafts. */

const OTHER = sql`other`;

function keysOf(fields: Field[], alias: Sql, sparing?: number): Sql[] {
  const keys = fields.map((field) => store.uniqueKey(field, alias));
  return sparing === undefined ? keys : [...keys, ...store.twinKeys(sparing, fields, alias)];
}

const isFinished = (alias: Sql): Sql => sql`NOT ${store.stamp("_draft", alias)}`;

/** Whether a row meets a rule's `where`, as a list that is empty if there is none. */
type Condition = (alias: Sql) => Sql[];

export function takesPart(context: Context, model: Model, rule?: Rule): Condition {
  return (alias) => (rule ? ruleConditions(context)(model, rule, alias) : []);
}

const MAX_RESTORED_RIVALS = 100;

/** Unsaved rows have no index, so in a large restore only the constraints compare the restored rows with each other. */
function amongRivals(context: Context, model: Model): Context {
  const { unsaved } = context;
  const isRestored = (patch: Patch): boolean =>
    patch.isNew && patch.isRestored === true && rootId(patch.model) === rootId(model);
  if (!unsaved || unsaved.patches.filter(isRestored).length <= MAX_RESTORED_RIVALS) return context;
  return {
    ...context,
    unsaved: { ...unsaved, patches: unsaved.patches.filter((patch) => !isRestored(patch)) },
  };
}

/**
 * The id of a record with the same `fields` and, if the rule has a period, one that overlaps. Empty values never match.
 */
export function findClash(context: Context, model: Model, fields: Field[], rule?: Rule): Where {
  const [ends, meets] = [rule && periodFields(model, rule), takesPart(context, model, rule)];
  return ({ source: { alias }, id }) => {
    const isRival = allOf([
      ...fields.map((field) => sql`${store.uniqueKey(field, OTHER)} = ${store.uniqueKey(field, alias)}`),
      ...(rule && ends
        ? [sql`${store.period(ends, rule, OTHER)} && ${store.period(ends, rule, alias)}`]
        : []),
      ...[alias, OTHER].flatMap(meets),
      sql`other.id IS DISTINCT FROM ${id} AND ${isFinished(OTHER)}`,
      ...(context.trading ? [sql`other.id::text <> ALL (${context.trading}::text[])`] : []),
    ]);
    // Not LIMIT 1, which tempts the planner into a scan that it hopes will end early.
    return sql`(SELECT min(other.id + 0) FROM ${relationOf(amongRivals(context, model), model)} other WHERE ${isRival})`;
  };
}

export function endsTooSoon([start, end]: [Field, Field], meets: Condition): Where {
  return ({ source: { alias } }) =>
    allOf([sql`${store.column(end, alias)} < ${store.column(start, alias)}`, ...meets(alias)]);
}

/** Whether it is a check that uses `$old`. That says how a record may change, and nothing of one that stays as it is. */
export function bindsEditsOnly(catalog: Catalog, { model, rule }: OwnedRule): boolean {
  return rule.type === "check" && usesRoot(Formulas.of(catalog).rule(model, rule), "old");
}

/** What is unknown passes. So does a record that was not there before, or was a draft, if the rule uses `$old`. */
export function failsCheck(catalog: Catalog, owned: OwnedRule): Where {
  const expression = Formulas.of(catalog).rule(owned.model, owned.rule);
  if (!bindsEditsOnly(catalog, owned)) return (select) => sql`${select.value(expression)} IS FALSE`;
  return (select) => {
    const { alias } = select.follow(root("old", owned.model));
    return sql`(${alias}.id IS NOT NULL AND ${isFinished(alias)} AND ${select.value(expression)} IS FALSE)`;
  };
}

/** Finds duplicates in a whole model without an index. It ignores the marked twins of the field or rule `sparing`. */
export function repeats(model: Model, fields: Field[], sparing?: number, meets: Condition = () => []): Where {
  const key = joined(keysOf(fields, OTHER, sparing));
  const isBound = (alias: Sql): Sql => allOf([isFinished(alias), ...meets(alias)]);
  return ({ source: { alias } }) => sql`${isBound(alias)} AND (${joined(keysOf(fields, alias, sparing))}) IN (
    SELECT ${key} FROM ${store.relation(model)} other WHERE ${isBound(OTHER)} GROUP BY ${key} HAVING count(*) > 1
  )`;
}

/** Sorted by start, a period overlaps if an earlier one ends after it starts, or if it ends after the next starts. */
function overlaps(model: Model, rule: Rule, ends: [Field, Field], meets: Condition, sparing?: number): Where {
  const keys = keysOf(fieldsByIds(model, rule.fields), OTHER, sparing);
  const period = store.period(ends, rule, OTHER);
  const [start, end] = [sql`lower(${period})`, sql`coalesce(upper(${period}), 'infinity')`];
  const isBound = allOf([
    isFinished(OTHER),
    ...meets(OTHER),
    sql`NOT isempty(${period})`,
    ...keys.map((key) => sql`${key} IS NOT NULL`),
  ]);
  return ({ id }) => sql`${id} IN (
    SELECT id FROM (
      SELECT other.id, ${start} < max(${end}) OVER (ordered ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
        OR ${end} > lead(${start}) OVER ordered AS clashes
      FROM ${store.relation(model)} other WHERE ${isBound}
      WINDOW ordered AS (${keys.length > 0 ? sql`PARTITION BY ${joined(keys)}` : nothing} ORDER BY ${start}, other.id)
    ) periods WHERE clashes
  )`;
}

/** Finds the stored records that break a rule of their model. */
export function breaches(context: Context, model: Model, rule: Rule, sparing?: number): Where {
  const [fields, ends] = [fieldsByIds(model, rule.fields), periodFields(model, rule)];
  const [{ catalog }, meets] = [context, takesPart(context, model, rule)];
  if (bindsEditsOnly(catalog, { model, rule })) return () => sql`false`;
  if (rule.type === "unique") return repeats(model, fields, sparing, meets);
  const ways = ends
    ? [endsTooSoon(ends, meets), overlaps(model, rule, ends, meets, sparing)]
    : [failsCheck(catalog, { model, rule })];
  return (select) =>
    sql`${select.isFinished} AND (${joined(
      ways.map((way) => way(select)),
      " OR ",
    )})`;
}

/** The fields that a rule's `where` reads. */
export function conditionInputs(catalog: Catalog, { model, rule }: OwnedRule): Field[] {
  const where = Formulas.of(catalog).ruleCondition(model, rule);
  return where ? [...inputsOf(where)] : [];
}

/** The unique rules with a `where` under which these fields name one record. */
export function partialKeys(catalog: Catalog, model: Model, fields: Field[]): OwnedRule[] {
  const isMatched = (id: number): boolean => fields.some((field) => field.id === id);
  return catalog
    .rulesOf(model)
    .filter(({ rule }) => rule.type === "unique" && rule.where && rule.fields.every(isMatched));
}

/** The fields whose values decide whether a record keeps a rule. */
export function ruleInputs(catalog: Catalog, { model, rule }: OwnedRule): Field[] {
  if (rule.type !== "check") {
    const compared = [...fieldsByIds(model, rule.fields), ...(periodFields(model, rule) ?? [])];
    return [...new Set([...compared, ...conditionInputs(catalog, { model, rule })])];
  }
  const inputs = inputsOf(Formulas.of(catalog).rule(model, rule));
  return model.fields.filter((field) => inputs.has(field));
}

/** The fields on which a rule's message is shown. */
export function ruleSpots(catalog: Catalog, { model, rule }: OwnedRule): Field[] {
  const named = periodFields(model, rule) ?? fieldsByIds(model, rule.fields);
  return named.length > 0 ? named : ruleInputs(catalog, { model, rule });
}

export function fieldLabels(model: Model, fields: Field[]): (locale: Locale) => string {
  return (locale) =>
    new Intl.ListFormat(locale.language).format(fields.map((field) => labelOf(asIn(model, field), locale)));
}

function keywordsIn({ language }: Locale): Record<string, string> {
  const { common, conditions, operators } = messagesIn(language);
  return {
    and: conditions.and,
    or: conditions.or,
    true: common.yes,
    false: common.no,
    "= null": operators.empty,
    "!= null": operators.filled,
    $old: conditions.names.$old,
    _created_at: conditions.names._created_at,
    _created_by: conditions.names._created_by,
    _updated_at: conditions.names._updated_at,
    _updated_by: conditions.names._updated_by,
  };
}

/** In the rule's own words if it has any. */
export function brokenRule(catalog: Catalog, model: Model, rule: Rule): Pick<Problem, "code" | "params"> {
  if (rule.message) {
    return { code: "rule_broken", params: { message: (locale) => translate(rule.message, locale) ?? "" } };
  }
  const { formula } = rule;
  if (formula) {
    const worded = (locale: Locale): string => labelFormula(formula, catalog, locale, keywordsIn(locale));
    return { code: "check_failed", params: { formula: worded } };
  }
  return rule.type === "unique"
    ? { code: "duplicate_together", params: { fields: fieldLabels(model, fieldsByIds(model, rule.fields)) } }
    : { code: "overlap", params: { count: 0, titles: "" } };
}

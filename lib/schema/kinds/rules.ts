import { fieldTypes } from "../../fields";
import type { ValueKind } from "../../fields/field-type";
import { formulasOfRule } from "../../formula/defined";
import { writeFormula } from "../../formula/saved";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import {
  type Field,
  fieldsByIds,
  isStored,
  type Model,
  periodFields,
  type Rule,
} from "../../models/definitions";
import type { MessageParams, ProblemCode } from "../../problems";
import { type RuleBlueprint, withoutUndefined } from "../blueprint";
import { checkReach } from "../check/reach";
import { assign, assignFlag, type Draft } from "../draft";
import { idsOf } from "../merge/field";
import { mergeFormula } from "../merge/formula";
import { expects, type Given, readProperties } from "../merge/properties";
import { fieldNames, type Kind, type Place } from "./kind";

const COMMON = { type: expects.ruleType, message: expects.text };

export const RULES = {
  unique: { ...COMMON, fields: expects.keys, where: expects.string },
  noOverlap: {
    ...COMMON,
    start: expects.string,
    end: expects.string,
    inclusiveEnd: expects.flag,
    per: expects.keyOrKeys,
    where: expects.string,
  },
  check: { ...COMMON, formula: expects.string, fields: expects.keys },
};

type GivenRule = Given<(typeof RULES)["noOverlap"] & (typeof RULES)["check"]>;

function resolveFields(draft: Draft, fields: Field[], rule: Rule, given: GivenRule, path: string): void {
  const resolve = (name: "fields" | "per" | "start" | "end", ids: number[]): number[] => {
    if (given[name] === undefined) return ids;
    const keys = [given[name] ?? []].flat();
    // Keys that are merely repeated keep their meaning, even if this blueprint renames the fields.
    const isRepeated = keys.join() === ids.map((id) => draft.before.findField(id)?.field.key).join();
    return isRepeated && !draft.usesNewKeys
      ? ids
      : idsOf(draft, keys, fields, "unknown_field", `${path}.${name}`);
  };
  rule.fields = resolve(rule.type === "noOverlap" ? "per" : "fields", rule.fields);
  for (const end of ["start", "end"] as const) {
    assign(rule, end, resolve(end, [rule[end] ?? []].flat())[0] ?? null);
  }
}

function updateRule(
  draft: Draft,
  rule: Rule,
  properties: Record<string, unknown>,
  { owner, path }: Place,
): void {
  const type = COMMON.type.schema.safeParse(properties.type).data ?? rule.type;
  if (type !== rule.type) {
    Object.assign(rule, { type, fields: [] });
    for (const name of ["start", "end", "inclusiveEnd", "where", "formula"]) assign(rule, name, null);
  }
  const given: GivenRule = readProperties(properties, RULES[type], path, draft.problems);
  draft.mergeTexts(rule, given, ["message"]);
  mergeFormula(draft, rule, "formula", given.formula);
  mergeFormula(draft, rule, "where", given.where);
  assignFlag(rule, "inclusiveEnd", given.inclusiveEnd);
  draft.later((catalog) => resolveFields(draft, catalog.modelById(owner.id).fields, rule, given, path));
}

function exportRule(
  catalog: Catalog,
  { key, type, fields, start, end, inclusiveEnd, where, formula, message }: Rule,
): RuleBlueprint {
  const keyOf = (id: number | undefined): string | undefined => catalog.findField(id)?.field.key;
  const keys = fields.length > 0 ? fields.flatMap((id) => keyOf(id) ?? []) : undefined;
  const parts =
    type === "noOverlap"
      ? { start: keyOf(start), end: keyOf(end), inclusiveEnd, per: keys }
      : { formula: formula && writeFormula(formula, catalog), fields: keys };
  return withoutUndefined({ key, type, ...parts, where: where && writeFormula(where, catalog), message });
}

/** The kinds of value that can start or end a period. Both ends must have the same measure. */
const MEASURES: Partial<Record<ValueKind, string>> = {
  date: "date",
  time: "time",
  datetime: "datetime",
  duration: "duration",
  integer: "number",
  decimal: "number",
};

export function measureOf({ type }: Pick<Field, "type">): string | undefined {
  const { kind } = fieldTypes[type];
  return kind && MEASURES[kind];
}

function checkRule(draft: Draft, rule: Rule, { owner: model, path: rulePath }: Place): void {
  const report = (property: string, code: ProblemCode, params?: MessageParams): void => {
    const path = `${rulePath}.${property}`;
    if (!draft.problems.some((problem) => problem.path === path)) draft.report(path, code, params);
  };
  const needs = { unique: [], noOverlap: ["start", "end"], check: ["formula"] } as const;
  for (const name of needs[rule.type]) {
    if (rule[name] === undefined) report(name, "setting_missing", { field: rule.key, name });
  }
  if (rule.type === "check") return;

  const ends = periodFields(model, rule);
  if (ends && (ends[0] === ends[1] || !measureOf(ends[0]) || measureOf(ends[0]) !== measureOf(ends[1]))) {
    report("end", "rule_period");
  }
  if (rule.inclusiveEnd && ends && measureOf(ends[1]) !== "date") {
    report("inclusiveEnd", "rule_inclusive_end");
  }
  // An index takes so many columns, and the period is one of them.
  const [least, most] = rule.type === "unique" ? [1, limits.ruleFields] : [0, limits.ruleFields - 1];
  const isSuitable = fieldsByIds(model, rule.fields).every(
    (field) => isStored(field) && !field.accountColumn,
  );
  if (!isSuitable || rule.fields.length < least || rule.fields.length > most) {
    report(rule.type === "unique" ? "fields" : "per", "rule_fields", { max: most });
  }
}

export const ruleKind: Kind<Rule, Model, "rule"> = {
  name: "rule",
  list: "rules",
  stepSubject: "rule",
  texts: ["message"],
  create(draft, key, properties, path) {
    const type = COMMON.type.schema.safeParse(properties.type).data;
    if (type) return { id: draft.nextId(), key, type, fields: [] };
    draft.report(`${path}.type`, COMMON.type.code, { ...COMMON.type.params, name: "type" });
    return undefined;
  },
  update: updateRule,
  export: exportRule,
  check(draft, catalog, rule, place) {
    checkReach(draft, catalog, place, [...rule.fields, rule.start, rule.end]);
    checkRule(draft, rule, place);
  },
  formulas: (formulas, rule, { owner }) => formulasOfRule(formulas, owner, rule),
  needs: ({ fields, start, end }) => fieldNames(fields, start, end),
  replaceFields(rule, replacer) {
    replacer.ids(rule, ["fields", "start", "end"]);
    if (rule.formula) rule.formula = replacer.formula(rule.formula);
    if (rule.where) rule.where = replacer.formula(rule.where);
  },
  labelOf: ({ key, message }) => (message ? { key, label: message } : undefined),
};

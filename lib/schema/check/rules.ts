import { fieldTypes } from "../../fields";
import type { ValueKind } from "../../fields/field-type";
import { limits } from "../../limits";
import {
  type Field,
  fieldsByIds,
  isStored,
  type Model,
  periodFields,
  type Rule,
} from "../../models/definitions";
import type { MessageParams, ProblemCode } from "../../problems";
import { pathOf } from "../blueprint";
import type { Draft } from "../draft";

/** What the ends of a period can be. Those of one period are measured alike. */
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

export function checkRule(draft: Draft, model: Model, rule: Rule): void {
  const report = (property: string, code: ProblemCode, params?: MessageParams): void => {
    const path = `${pathOf(model)}.rules.${rule.key}.${property}`;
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
  // An index takes so many columns, and the period is one of them.
  const [least, most] = rule.type === "unique" ? [1, limits.ruleFields] : [0, limits.ruleFields - 1];
  const isSuitable = fieldsByIds(model, rule.fields).every(
    (field) => isStored(field) && !field.accountColumn,
  );
  if (!isSuitable || rule.fields.length < least || rule.fields.length > most) {
    report(rule.type === "unique" ? "fields" : "per", "rule_fields", { max: most });
  }
}

import type { FieldTypeName } from "../../fields";
import { canGroup, canTotal, hasDate, kindOf } from "../../fields/traits";
import { type Formulas, unlessBroken } from "../../formula/formulas";
import { named } from "../../i18n/text";
import { limits } from "../../limits";
import type { Field, Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import {
  type Chart,
  type SavedChart,
  type SavedPath,
  splitTotal,
  stepsOf,
  SUBTYPE,
  totalKinds,
} from "../../models/views";
import { type Problem, quotable } from "../../problems";
import { withoutUndefined } from "../blueprint";
import { expects, readProperties } from "./properties";

/** Converts a chart between its written and stored forms, and checks it. */

export const CHART = {
  type: expects.chartType,
  by: expects.string,
  period: expects.period,
  split: expects.string,
  splitPeriod: expects.period,
  total: expects.string,
  stacked: expects.flag,
  compare: expects.comparison,
};

/** The system fields that a path can end with. */
const SYSTEM = new Map<string, FieldTypeName>([
  [SUBTYPE, "choice"],
  ["_draft", "boolean"],
  ["_created_at", "datetime"],
  ["_updated_at", "datetime"],
  ["_created_by", "reference"],
  ["_updated_by", "reference"],
]);

/** The fields that a path can go on with after a field. Undefined if it cannot go on. */
export type FieldsAfter = (field: Field) => Field[] | undefined;

/** A path follows a reference to one model, be it stored or computed. */
export function fieldsAfter(formulas: Formulas, fieldsOf: (model: Model) => Field[]): FieldsAfter {
  return (field) => {
    const typed = unlessBroken(() => formulas.asTyped(field));
    const [target, ...others] =
      typed && kindOf(typed.type) === "reference" ? formulas.catalog.targetsOf(typed) : [];
    return target && others.length === 0 ? fieldsOf(target) : undefined;
  };
}

function readPath(
  text: string,
  fields: Field[],
  after: FieldsAfter,
  report: (problem: Omit<Problem, "path">) => void,
): SavedPath | undefined {
  const keys = text.split(".");
  if (keys.length > limits.formulaHops) {
    return void report({ code: "chart_long_path", params: { max: limits.formulaHops } });
  }
  const steps: (number | string)[] = [];
  let offered: Field[] | undefined = fields;
  for (const key of keys) {
    if (!offered) {
      return void report({
        code: "chart_cannot_follow",
        params: { name: quotable(keys[steps.length - 1] ?? "") },
      });
    }
    const field: Field | undefined = offered.find((candidate) => candidate.key === key);
    if (!field && !SYSTEM.has(key)) {
      return void report({
        code: "unknown_field",
        params: unknownName(
          key,
          offered.map((other) => other.key),
        ),
      });
    }
    steps.push(field?.id ?? key);
    offered = field && steps.length < keys.length ? after(field) : undefined;
  }
  return steps.length > 1 ? steps : steps[0];
}

export function readChart(
  input: Record<string, unknown>,
  fields: Field[],
  after: FieldsAfter,
  problems: Problem[],
): SavedChart | undefined {
  const found = problems.length;
  const { type, by, period, split, splitPeriod, total, stacked, compare } = readProperties(
    input,
    CHART,
    "chart",
    problems,
  );
  const read = (name: string, text: string | null | undefined): SavedPath | undefined =>
    text
      ? readPath(text, fields, after, (problem) => problems.push({ ...problem, path: `chart.${name}` }))
      : undefined;
  const parts = total ? splitTotal(total) : undefined;
  const field = parts && read("total", parts.key);
  if (total && (!parts || (field !== undefined && typeof field !== "number"))) {
    problems.push({
      path: "chart.total",
      code: "chart_total_form",
      params: { values: totalKinds.join(", ") },
    });
  }
  const chart = withoutUndefined({
    type: type ?? (by ? "bar" : "number"),
    by: read("by", by),
    period: period ?? undefined,
    split: read("split", split),
    splitPeriod: splitPeriod ?? undefined,
    total: parts && typeof field === "number" ? { kind: parts.kind, field } : undefined,
    stacked: stacked || undefined,
    compare: compare ?? undefined,
  } satisfies SavedChart);
  return problems.length === found ? chart : undefined;
}

/** Whether each field of a chart is among those offered at its place. */
export function canReach({ by, split, total }: SavedChart, fields: Field[], after: FieldsAfter): boolean {
  return [by, split, total?.field].every((path) => {
    let offered: Field[] | undefined = fields;
    return stepsOf(path).every((step) => {
      const field = offered?.find(({ id }) => id === step);
      const isOffered = typeof step === "string" ? offered !== undefined : field !== undefined;
      offered = field && after(field);
      return isOffered;
    });
  });
}

/** Whether a chart's fields are of types that it can draw. One that no longer exists is passed over. */
export function checkChart(formulas: Formulas, chart: SavedChart): Problem[] {
  const { type, by, period, split, splitPeriod, total } = chart;
  const { catalog } = formulas;
  const after = fieldsAfter(formulas, (model) => catalog.familyFields(model));
  const problems: Problem[] = [];
  const fieldAt = (step: number | string | undefined): Field | undefined =>
    typeof step === "number" ? catalog.findField(step)?.field : undefined;
  const checkPath = (path: string, saved: SavedPath | undefined, needsDate: boolean): unknown => {
    const steps = stepsOf(saved);
    for (const [index, step] of steps.entries()) {
      const [before, field] = [fieldAt(steps[index - 1]), fieldAt(step)];
      const offered = before && after(before);
      if (before && (!offered || (field && !offered.includes(field)))) {
        return problems.push({ path, code: "chart_cannot_follow", params: { name: before.key } });
      }
    }
    const end = fieldAt(steps.at(-1));
    const endType = end ? formulas.asTyped(end).type : SYSTEM.get(String(steps.at(-1)));
    if (end && endType && !canGroup(endType)) {
      return problems.push({ path, code: "chart_cannot_group", params: { field: named(end) } });
    }
    return needsDate && !(endType && hasDate(endType)) && problems.push({ path, code: "chart_needs_date" });
  };
  if ((type === "number") !== (by === undefined) || (by === undefined && split !== undefined)) {
    problems.push({ path: "chart.by", code: "chart_needs_by" });
  } else checkPath("chart.by", by, type === "line" || period !== undefined);
  checkPath("chart.split", split, splitPeriod !== undefined);
  const totalled = fieldAt(total?.field);
  if (totalled && !canTotal(formulas.asTyped(totalled).type)) {
    problems.push({ path: "chart.total", code: "chart_cannot_total", params: { field: named(totalled) } });
  }
  return problems;
}

export function writeChart(chart: SavedChart, keyOf: (id: number) => string): Chart {
  const written = (path: SavedPath | undefined): string | undefined =>
    stepsOf(path)
      .map((step) => (typeof step === "number" ? keyOf(step) : step))
      .join(".") || undefined;
  const { by, split, total } = chart;
  return withoutUndefined({
    ...chart,
    by: written(by),
    split: written(split),
    total: total && `${total.kind}:${keyOf(total.field)}`,
  });
}

import type { Expression } from "../../formula/expression";
import { writeFormula } from "../../formula/saved";
import { named } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import { isFilledIn } from "../../models/tables/column-types";
import { asIn, type Field, isWritableType, type Model } from "../../models/definitions";
import type { Relation } from "../../models/relations";
import type { ChildRows, CreateStep } from "../../models/steps";
import { columnsNamed } from "../../models/tables";
import type { RecordInput } from "../../records/record";
import { type CheckedAssignment, exportAssignments, formulasOfAssignments } from "./assignments";
import { createdVariable, type StepChecker } from "./checker";
import type { Batch, Match, Run, StepType } from "./step-type";

interface CheckedRows {
  relation: Relation;
  /** Without it, each new record gets one child. */
  from?: Expression;
  /** Whose names are bare in `values`. */
  source: Model;
  values: CheckedAssignment[];
}

interface Creation {
  model: Model;
  source: Model;
  values: CheckedAssignment[];
  children: CheckedRows[];
}

function relationOf(catalog: Catalog, step: CreateStep, { reverse }: ChildRows): Relation | undefined {
  const model = catalog.findModel(step.model);
  return model && catalog.relationsOf(model).find(({ field, link }) => field.id === reverse && !link);
}

/** Whether a new record has a value for the field, or needs none, though nobody gives one. */
function needsNoValue(model: Model, declared: Field, given: Field[]): boolean {
  const { required, default: fallback, formulas, settings, columns = [], id } = asIn(model, declared);
  const isFilledBy = (other: Field): boolean =>
    other.writes?.[id] !== undefined || (other.columns?.some((name) => columns.includes(name)) ?? false);
  return (
    !required ||
    !isWritableType(declared) ||
    [fallback, formulas.defaultFormula, formulas.updateFormula, formulas.visibleWhen, settings.from].some(
      (source) => source !== undefined,
    ) ||
    (model.table !== undefined && columnsNamed(model.table, columns).some(isFilledIn)) ||
    given.some(isFilledBy)
  );
}

function checkNew(
  checker: StepChecker,
  { at, valuesAt }: { at: string; valuesAt: string },
  model: Model,
  given: Field[],
): void {
  if (model.abstract) return checker.report(at, "abstract_model", { model: named(model) });
  if (model.builtIn) return checker.report(at, "step_on_accounts", { model: named(model) });
  if (!checker.isWritable(at, model)) return;
  checker.footprint.creates(model, given);
  if (checker.hasFaultUnder(valuesAt)) return;
  for (const field of model.fields.filter(
    (own) => !given.includes(own) && !needsNoValue(model, own, given),
  )) {
    checker.report(`${valuesAt}.${field.key}`, "step_needs_value", {
      field: named(field),
      model: named(model),
    });
  }
}

function checkRows(checker: StepChecker, rows: ChildRows, relation: Relation | undefined): CheckedRows[] {
  const at = relation ? `children.${relation.key}` : "children";
  const from = rows.from ? checker.records(`${at}.from`, rows.from) : checker.record;
  const values = checker.assignments(`${at}.values`, rows.values, relation?.target, from);
  const reference = checker.catalog.findField(rows.reverse)?.field;
  if (!relation && reference) checker.report(at, "unknown_relation", { name: reference.key, nearest: "_" });
  if (!relation || !from) return [];
  const given = values.map(({ field }) => field);
  if (given.includes(relation.field)) {
    checker.report(`${at}.values.${relation.field.key}`, "step_field_fixed", {
      field: named(relation.field),
    });
  }
  checkNew(checker, { at, valuesAt: `${at}.values` }, relation.target, [...given, relation.field]);
  return [{ relation, from: rows.from && from.expression, source: from.model, values }];
}

/** A record and its children are one save, so that a rule such as "at least one line" can hold. */
async function create(batch: Batch, { model, source, values, children }: Creation): Promise<void> {
  const parents = await batch.find();
  const found: (CheckedRows & { byRun: Map<Run, Match[]> })[] = [];
  for (const rows of children) {
    const byRun = new Map(parents.map(({ run }): [Run, Match[]] => [run, []]));
    for (const match of rows.from ? await batch.find(rows.from) : parents) byRun.get(match.run)?.push(match);
    found.push({ ...rows, byRun });
  }
  const readBy = (parent: Match): [Model, Match[]][] => [
    [source, [parent]],
    ...found.map((rows): [Model, Match[]] => [rows.source, rows.byRun.get(parent.run) ?? []]),
  ];
  for (const part of await batch.split(parents, readBy)) {
    const own = await batch.evaluate(source, part, values);
    const inputs = part.map(({ run }, index): RecordInput & { run: Run } => ({
      run,
      values: own[index] ?? {},
    }));
    for (const rows of found) {
      const matchesOf = ({ run }: { run: Run }): Match[] => rows.byRun.get(run) ?? [];
      const results = (await batch.evaluate(rows.source, part.flatMap(matchesOf), rows.values)).values();
      for (const input of inputs) {
        const added = matchesOf(input).map(() => ({ values: results.next().value ?? {} }));
        input.children = { ...input.children, [rows.relation.key]: { create: added } };
      }
    }
    const ids = await batch.save(model, inputs);
    for (const [index, { run }] of part.entries()) {
      run.variables.set(createdVariable(model), ids[index] ?? null);
    }
  }
}

/** Creates a record with its children. Later steps know it as `$created`. */
export const createStep: StepType<CreateStep> = {
  properties: ["values", "children"],

  read(entry, former) {
    const model = entry.model("create");
    const values = entry.assignments("values", former?.values);
    if (model === undefined) return undefined;
    const step: CreateStep = { type: "create", model, values };
    entry.relations("children", model, (rows, reverse) => {
      const old = former?.children?.find((other) => other.reverse === reverse);
      rows.allow(["from", "values"]);
      const from = rows.formula("from", old?.from);
      (step.children ??= []).push({ reverse, from, values: rows.assignments("values", old?.values) });
    });
    return step;
  },

  export(step, catalog) {
    const children = step.children?.map((rows) => [
      relationOf(catalog, step, rows)?.key,
      {
        ...(rows.from && { from: writeFormula(rows.from, catalog) }),
        values: exportAssignments(rows.values, catalog),
      },
    ]);
    return {
      create: catalog.findModel(step.model)?.key ?? "?",
      values: exportAssignments(step.values, catalog),
      ...(children && { children: Object.fromEntries(children) }),
    };
  },

  formulas: ({ values, children = [] }) => [
    ...formulasOfAssignments(values),
    ...children.flatMap((rows) => [rows.from, ...formulasOfAssignments(rows.values)]),
  ],

  needs: ({ model, children = [] }) => [{ model }, ...children.map(({ reverse }) => ({ field: reverse }))],

  check(step, checker) {
    const { catalog, record } = checker;
    const model = catalog.findModel(step.model);
    const values = checker.assignments("values", step.values, model, record);
    const children = (step.children ?? []).flatMap((rows) =>
      checkRows(checker, rows, relationOf(catalog, step, rows)),
    );
    if (!model) return undefined;
    const given = values.map(({ field }) => field);
    checkNew(checker, { at: "create", valuesAt: "values" }, model, given);
    checker.created = model;
    return (batch) => create(batch, { model, source: record.model, values, children });
  },
};

import type { Rights } from "../../access/rights";
import { isSingleChoice, kindOf } from "../../fields/traits";
import { foldedName } from "../../i18n/fold";
import type { Locale } from "../../i18n/locale";
import { asIn, type Field, isWritable, type Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { type MessageParams, type Problem, type ProblemCode, quotable } from "../../problems";
import { columnName } from "../sheets/sheet";
import { Names } from "../written/names";
import type { ColumnChoice, ImportOptions } from "./options";
import { MAX_DISTINCT } from "./profile";
import { ColumnQuestions, type PairedColumn, type Reading } from "./questions/about-cells";
import { openProblems, type Question } from "./questions/question";
import type { Table } from "./table";

/** Pairs a table's columns with a model's fields. */

const systemColumns = ["_id", "_model", "_draft"];

export interface Column extends PairedColumn, Reading {
  /** Why its cells are not stored. They may still serve `match`. */
  skipped?: "computed" | "readOnly" | "files" | "chosen" | "empty";
  /** With those that have been answered. */
  questions?: Question[];
  /** A problem that must be solved before the import can start. */
  problem?: Problem;
}

/** Each key once, though subtypes may share it. */
export function distinctFields(fields: Field[]): Field[] {
  return fields.filter((field) => fields.find(({ key }) => key === field.key) === field);
}

export class Headings {
  readonly fields: Field[];
  private readonly names: Names<Field>;

  constructor(
    private readonly rights: Rights,
    model: Model,
  ) {
    const { catalog } = rights;
    const isKnown = (field: Field): boolean =>
      rights.showing(model, field) !== false || rights.writing("create", model, field) !== false;
    this.fields = distinctFields(catalog.familyFields(model).filter(isKnown));
    this.names = new Names(this.fields.map((field) => asIn(model, field)));
  }

  /** What a heading may mean: `meter`, a label of it, `meter.code`, or `meter_id`. */
  meanings(heading: string): Pick<Column, "key" | "field" | "by">[] {
    if (systemColumns.includes(heading)) return [{ key: heading }];
    const named = this.named(heading);
    if (named.length > 0) return named.map((field) => ({ key: field.key, field }));
    const [, start = "", end] = /^(.+)\.(.+)$/.exec(heading) ?? /^(.+?)[ _]?id$/i.exec(heading) ?? [];
    return this.named(start).flatMap((field) => {
      const [target] = this.rights.catalog.targetsOf(field);
      const guesses = end ? [end] : [heading, `${target?.key}_id`, "id", "_id"];
      const by = guesses.map((guess) => this.targetField(field, guess)).find(Boolean);
      return by ? { key: field.key, field, by } : [];
    });
  }

  targetField(field: Field, name: string): Column["by"] {
    const [target, ...others] = this.rights.catalog.targetsOf(field);
    if (!target || name === "_id") return target && "_id";
    const shared = target.fields.filter(
      (own) =>
        this.rights.showing(target, own) !== false && others.every(({ fields }) => fields.includes(own)),
    );
    return new Names(shared).one(name) ?? (foldedName(name) === "id" ? "_id" : undefined);
  }

  private named(text: string): Field[] {
    return this.names.all(text).flatMap(({ id }) => this.fields.filter((field) => field.id === id));
  }
}

function skipReason(rights: Rights, model: Model, { key, field }: Column): Column["skipped"] {
  if (!field) return key === "_id" ? "readOnly" : undefined;
  if (field.formulas.formula) return "computed";
  if (kindOf(field.type) === "file") return "files";
  const owner = model.fields.includes(field) ? model : rights.catalog.ownerOf(field);
  const isGranted = (["create", "update"] as const).some(
    (action) => rights.writing(action, owner, field) !== false,
  );
  return isWritable(asIn(model, field)) && isGranted ? undefined : "readOnly";
}

function refuse(column: Column, code: ProblemCode, params: MessageParams = {}): void {
  const heading = quotable(column.heading) || column.name;
  column.problem ??= {
    path: column.key ?? heading,
    code,
    column: column.name,
    params: { heading, column: column.name, ...params },
  };
}

function pair(
  column: Column,
  { field, by }: ColumnChoice,
  headings: Headings,
  taken: Set<string | undefined>,
): void {
  const meanings = headings.meanings(field ?? column.heading);
  // If several fields share a label, each column with that heading takes the next free one.
  Object.assign(column, meanings.find(({ key }) => !taken.has(key)) ?? meanings[0]);
  const known = headings.fields.map(({ key }) => key);
  if (!column.key) return refuse(column, "unknown_column", unknownName(field ?? column.heading, known));
  if (taken.has(column.key)) return refuse(column, "repeated_column");
  if (by === undefined || !column.field) return;
  column.by = by === "_title" ? undefined : headings.targetField(column.field, by);
  if (!column.by && by !== "_title") refuse(column, "unknown_field", unknownName(by, []));
}

export function planColumns(
  rights: Rights,
  model: Model,
  table: Table,
  options: ImportOptions,
  locale: Locale,
): Column[] {
  const headings = new Headings(rights, model);
  const choiceOf = ({ name }: Column): ColumnChoice => options.columns?.[name] ?? {};
  const columns = table.columns.map((own): Column => ({ ...own, name: columnName(own.index) }));
  const taken = new Set<string | undefined>();
  // What the user has chosen comes first, so that a guess cannot take its field.
  for (const column of columns.toSorted((a, b) => Number(!choiceOf(a).field) - Number(!choiceOf(b).field))) {
    const choice = choiceOf(column);
    if (!choice.skip) pair(column, choice, headings, taken);
    if (choice.skip || (column.problem && column.profile.filled === 0)) {
      Object.assign(column, {
        key: undefined,
        field: undefined,
        problem: undefined,
        skipped: choice.skip ? "chosen" : "empty",
      });
      continue;
    }
    taken.add(column.key);
    if (choice.type && isSingleChoice(choice.type) && !column.profile.distinct) {
      refuse(column, "too_varied", { max: MAX_DISTINCT });
    }
    column.skipped = skipReason(rights, model, column);
    if (column.skipped && !options.match?.includes(column.key ?? "")) continue;
    if (column.problem) continue;
    const { reading, asked } = new ColumnQuestions(column, table, options, locale);
    Object.assign(column, reading, { questions: asked, problem: openProblems(asked, column.key)[0] });
  }
  return columns;
}

/** A column's `problem` is only the first of its open questions. */
export function problemsOf({ key, problem, questions }: Column): Problem[] {
  return questions ? openProblems(questions, key) : problem ? [problem] : [];
}

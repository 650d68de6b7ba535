import type { Actor } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { parseValue } from "../../fields";
import { InvalidValue } from "../../fields/field-type";
import type { Locale } from "../../i18n/locale";
import { wordProblem } from "../../i18n/messages";
import { withColumnLimits } from "../../models/tables/column-types";
import type { RecordLink, WordedProblem } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById } from "../../query/sample";
import { reading } from "../../records/context";
import { type FieldView, viewField } from "../../records/describe/field-view";
import { type RecordData, valueOf } from "../../records/record";
import { Edits } from "../round-trip/edits";
import { readRef, REF } from "../round-trip/ref";
import { type Sheet, type SheetRow, textOf } from "../sheets/sheet";
import type { Column } from "./columns";
import { Matcher } from "./matching";
import type { ImportOptions } from "./options";
import { type ImportPlan, planImport, withSurveyed } from "./plan";
import { questionsAboutRows } from "./questions/about-rows";
import { questionsAboutSheet } from "./questions/about-sheet";
import { type Question, type WordedQuestion, wordQuestion } from "./questions/question";
import { cellProblem, type ReadRow } from "./rows";
import type { JudgedRow, Table } from "./table";
import { BATCH_ROWS } from "./writer";

/** What an import would make of a file, for a screen to show and to correct. It checks no rule: a dry run does. */

export interface ColumnPreview extends Pick<Column, "name" | "heading" | "key" | "skipped"> {
  field?: FieldView;
  /** The key of the target's field by which a reference is found. */
  by?: string;
  problem?: WordedProblem;
}

export interface CellPreview {
  /** As the file has it. */
  text: string;
  /** The value as a record would return it. Absent if it is not stored, or is not known yet. */
  value?: unknown;
  problem?: WordedProblem;
}

export interface ImportPreview extends Pick<Sheet, "format" | "encoding"> {
  sheet?: string;
  sheets?: string[];
  /** The first of `headerRows`, or 0. */
  headerRow: number;
  headerRows: number[];
  /** How many records it has. */
  size: number;
  ignoredRows: number[];
  /** The rows that it would leave out, and those that it keeps only because it was told to. */
  leftOut: JudgedRow[];
  /** With those that have been answered, so that an answer can be changed. */
  questions: WordedQuestion[];
  columns: ColumnPreview[];
  /** The first few, with a cell for each of `columns`. */
  rows: { number: number; cells: CellPreview[] }[];
  /** Problems that do not belong to a single column. */
  problems: WordedProblem[];
}

type Destination = Pick<ImportPlan, "context" | "model">;

const SHOWN_ROWS = 20;
const SHOWN_LEFT_OUT = 5_000;
const SHOWN_CHARACTERS = 300;

/** Replaces each input with the value that a save would store for it. */
export async function resolveValues(
  { context, model }: Destination,
  column: Column,
  rows: ReadRow[],
): Promise<void> {
  const { field } = column;
  const filled = rows.filter(({ values }) => (values.get(column) ?? null) !== null);
  if (!field || column.skipped) return;
  const targets = context.catalog.targetsOf(field);
  const links = new Map<unknown, RecordLink>();
  for (const target of targets) {
    const ids = filled.flatMap(({ values }) => values.get(column)).map(String);
    for (const [id, link] of await recordLinksById(context, target, ids)) links.set(id, link);
  }
  for (const { number, values, problems } of filled) {
    const input = values.get(column);
    try {
      const linked = Array.isArray(input) ? input.flatMap((id) => links.get(id) ?? []) : links.get(input);
      values.set(
        column,
        targets.length > 0
          ? linked
          : parseValue(withColumnLimits(model, field), input, context.catalog.timeZone),
      );
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      values.delete(column);
      problems.push(cellProblem(number, column, error.code, error.params));
    }
  }
}

/** A cell that is no edit shows what the record has now, since that is what stays. */
function showEdits(shown: ReadRow, compared: ReadRow, columns: Column[], record?: RecordData): void {
  for (const column of columns) {
    const problems = compared.problems.filter((one) => one.column === column.name);
    const isEdit = compared.values.has(column) || compared.waiting.has(column);
    if (isEdit && problems.length === 0) continue;
    shown.problems = [...shown.problems.filter((one) => one.column !== column.name), ...problems];
    if (!isEdit && record && column.field) shown.values.set(column, valueOf(record.values, column.field.key));
  }
}

/** Compares an export with its records, as the import will. Beyond the first rows, only those that may raise a question. */
async function compareWithRecords(
  { context, model, columns, reader, fileLocale }: ImportPlan,
  table: Table,
  shown: ReadRow[],
): Promise<Question[]> {
  const refColumn = columns.find(({ key }) => key === REF);
  if (!refColumn) return [];
  const edits = new Edits(context, model, columns, table.sheet.format, fileLocale);
  const isFromCsv = ({ cells }: SheetRow): boolean =>
    readRef(textOf(cells[refColumn.index]))?.format === "csv";
  let isFirst = true;
  for await (const all of table.batches(BATCH_ROWS)) {
    // Only CSV is retyped.
    if (!isFirst && table.sheet.format !== "csv" && !all.some(isFromCsv)) break;
    edits.noteZeros(all.map(({ cells }) => cells));
    const batch = all.filter(
      ({ cells }, index) => (isFirst && index < shown.length) || edits.mayRaiseQuestion(cells),
    );
    const rows = await reader.read(batch);
    // One matcher for all would need a temporary table for a long file, and a preview has no transaction.
    const matches = await new Matcher(context, model, [], refColumn).match(rows);
    const targets = await edits.isolate(
      matches,
      new Map(rows.map((row, index) => [row, batch[index]?.cells ?? []])),
    );
    for (const [index, row] of isFirst ? rows.entries() : []) {
      if (shown[index]) showEdits(shown[index], row, columns, targets.get(row)?.record);
    }
    isFirst = false;
  }
  return [...edits.questions.values()];
}

export function previewColumn(
  { context, model }: Destination,
  { name, heading, key, skipped, field, by, problem }: Column,
  locale: Locale,
): ColumnPreview {
  const owner = field && !model.fields.includes(field) ? context.catalog.ownerOf(field) : model;
  return {
    ...{ name, heading, key, skipped },
    field: field && viewField(rightsOf(context), owner, field, locale),
    by: typeof by === "object" ? by.key : by,
    problem: problem && wordProblem(problem, locale),
  };
}

async function previewTable(
  before: Context,
  table: Table,
  options: ImportOptions,
  locale: Locale,
): Promise<ImportPreview> {
  const plan = planImport(before, table, options, locale);
  const { columns } = plan;
  let sample: SheetRow[] = [];
  for await (sample of table.batches(SHOWN_ROWS)) break;
  const rows = await plan.reader.read(sample);
  for (const column of columns) await resolveValues(plan, column, rows);
  const aboutEdits = await compareWithRecords(plan, table, rows);

  const { format, encoding, name: sheet, names: sheets } = table.sheet;
  const { headerRows, size, ignoredRows, oddRows } = table;
  const headerRow = headerRows[0] ?? 0;
  const questions = [
    ...questionsAboutSheet(table.sheet),
    ...questionsAboutRows(table, options, locale),
    ...columns.flatMap((column) => column.questions ?? []),
    ...aboutEdits,
  ];
  return {
    ...{ format, encoding, sheet, sheets, headerRow, headerRows, size, ignoredRows },
    leftOut: oddRows.slice(0, SHOWN_LEFT_OUT),
    questions: questions.map((question) => wordQuestion(question, locale)),
    columns: columns.map((column) => previewColumn(plan, column, locale)),
    rows: rows.map(({ number, values, problems }, index) => ({
      number,
      cells: columns.map((column) => {
        const problem = problems.find((one) => one.column === column.name && !one.choices);
        const text = textOf(sample[index]?.cells[column.index]).slice(0, SHOWN_CHARACTERS).toWellFormed();
        return {
          text,
          value: column.skipped ? undefined : values.get(column),
          problem: problem && wordProblem(problem, locale),
        };
      }),
    })),
    problems: plan.problems.filter(({ column }) => !column).map((problem) => wordProblem(problem, locale)),
  };
}

export async function previewImport(
  actor: Actor,
  file: string,
  options: ImportOptions,
  locale: Locale,
): Promise<ImportPreview> {
  const before = await reading(actor);
  return withSurveyed(before, file, options, (table) => previewTable(before, table, options, locale));
}

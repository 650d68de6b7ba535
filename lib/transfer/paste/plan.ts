import { rightsOf } from "../../access/rights";
import type { Locale } from "../../i18n/locale";
import { word } from "../../i18n/messages";
import { labelOf } from "../../i18n/text";
import { limits } from "../../limits";
import type { Model } from "../../models/definitions";
import { type Problem, quotable, refusal } from "../../problems";
import type { Context } from "../../query/context";
import { type Column, Headings, planColumns, problemsOf } from "../import/columns";
import type { ColumnChoice } from "../import/options";
import { Profile } from "../import/profile";
import { openProblems, type Question } from "../import/questions/question";
import { RowReader } from "../import/rows";
import type { Table } from "../import/table";
import { type Cell, columnName, isBlank, type SheetRow, textOf } from "../sheets/sheet";
import { readTabbed } from "../sheets/tabbed";
import type { PasteRequest } from "./request";

/**
 * Hands pasted text to the import's reading. Unlike a file it is a rectangle that somebody chose, so no row is taken for
 * a title or a total, and an empty one keeps its place.
 */

export interface PastedRow extends SheetRow {
  /** Counts from 0 below the headings, and so says which record it lands on. */
  place: number;
}

export interface PastePlan {
  context: Context;
  model: Model;
  hasHeader: boolean;
  /** Without those that are left out. */
  rows: PastedRow[];
  leftOut: PastedRow[];
  columns: Column[];
  questions: Question[];
  /** They must be solved before anything is tried. */
  problems: Problem[];
  reader: RowReader;
}

function authorize(context: Context, model: Model, { records = [] }: PasteRequest): void {
  const rights = rightsOf(context);
  const mayWrite = (member: Model): boolean => rights.may("create", member) || rights.may("update", member);
  if (!context.catalog.family(model).some(mayWrite)) rights.authorize("create", model);
  if (records.length > 0) rights.authorize("read", model);
}

function gridOf({ text, mends = {} }: PasteRequest): Cell[][] {
  // One row may be the headings.
  const lines = readTabbed(text, limits.pastedRows + 1);
  if (!lines) throw refusal(413, "paste_too_long", { max: limits.pastedRows });
  const width = Math.max(1, ...lines.map(({ length }) => length));
  if (width > limits.pastedColumns) throw refusal(413, "paste_too_wide", { max: limits.pastedColumns });
  return lines.map((cells, row) =>
    Array.from({ length: width }, (_, index) => {
      const mended = mends[`${columnName(index)}${row + 1}`];
      return (mended ?? cells[index]) || null;
    }),
  );
}

/** The first row is the headings if all its cells name fields, or most and at least three. It is none if no cell does. In between, it asks. */
function guessHeader(headings: Headings, [first = [], ...others]: Cell[][]): boolean | undefined {
  const filled = first.filter((cell) => !isBlank(cell));
  const known = filled.filter((cell) => headings.meanings(textOf(cell)).length > 0);
  if (others.length === 0 || known.length === 0) return false;
  const areMost = known.length >= 3 && known.length > filled.length / 2;
  return areMost || known.length === filled.length ? true : undefined;
}

function aboutHeader(first: Cell[], isAnswered: boolean, locale: Locale): Question {
  const example = quotable(first.flatMap((cell) => textOf(cell) || []).join(", "));
  const choices = [true, false].map((value) => ({
    parameter: "header",
    value,
    label: word(locale, "answers", value ? "pastedHeadings" : "pastedValues"),
  }));
  return { code: "paste_unclear_header", params: { example }, choices, isAnswered };
}

/** A cell is copied as it is shown, and a narrow column shows even a phone number as `6,001E+08`. */
const isCutToFit = (text: string): boolean => /^\d([.,]\d{1,5})?E\+(0[5-9]|10)$/.test(text);

function tableOf(rows: SheetRow[], headings: string[]): Table {
  const columns = headings.map((heading, index) => {
    const profile = new Profile();
    for (const { cells } of rows) profile.add(cells[index]);
    profile.numbers.rounded ??= rows.map(({ cells }) => textOf(cells[index])).find(isCutToFit);
    return { index, heading, profile };
  });
  async function* all(): AsyncGenerator<SheetRow[]> {
    yield rows;
  }
  return {
    sheet: { format: "csv", delimiter: "\t", rows: all },
    ...{ columns, size: rows.length, characters: 0, batches: all },
    ...{ headerRows: [], possibleHeaders: [], oddRows: [], ignoredRows: [] },
  };
}

/** Gives each column the field that it lands on, unless the user has chosen otherwise or given that field to another. */
function byPosition({ fields = [], columns = {} }: PasteRequest): Record<string, ColumnChoice> {
  const taken = Object.values(columns).map(({ field }) => field);
  const placed = fields.map((field, index): [string, ColumnChoice] => {
    const own = columns[columnName(index)] ?? {};
    const landing = field === null || taken.includes(field) ? { skip: true } : { field };
    return [columnName(index), own.field || own.skip ? own : { ...landing, ...own }];
  });
  return { ...columns, ...Object.fromEntries(placed) };
}

export function planPaste(
  context: Context,
  modelKey: string,
  request: PasteRequest,
  locale: Locale,
): PastePlan {
  const [rights, model] = [rightsOf(context), context.catalog.model(modelKey)];
  authorize(context, model, request);
  const grid = gridOf(request);
  const [first = []] = grid;
  const known = new Headings(rights, model);
  const guess = guessHeader(known, grid);
  const hasHeader = request.header ?? guess ?? true;
  const covered = (request.form?.rows ?? request.records ?? []).length;
  const below = grid.slice(Number(hasHeader));
  const all = below
    .map((cells, place) => ({ number: place + 1 + Number(hasHeader), place, cells }))
    .filter(({ place, cells }) => place < covered || !cells.every(isBlank));
  if (all.some(({ place }) => place >= limits.pastedRows)) {
    throw refusal(413, "paste_too_long", { max: limits.pastedRows });
  }
  if (all.length === 0) throw refusal(422, "paste_empty");
  const rows = all.filter(({ number }) => !request.skipRows?.includes(number));

  const options = {
    model: modelKey,
    columns: hasHeader ? request.columns : byPosition(request),
    // It makes the import ask what a cell such as `#N/A` does to a value that is there.
    match: covered > 0 ? ["_id"] : [],
  };
  // Without headings, a question names a column by its field.
  const headings = first.map((cell, index) => {
    const field = known.fields.find(({ key }) => key === options.columns?.[columnName(index)]?.field);
    return hasHeader ? textOf(cell).trim() : field ? labelOf(field, locale) : "";
  });
  const columns = planColumns(rights, model, tableOf(rows, headings), options, locale);
  for (const column of columns) {
    if (!column.key || column.skipped || (request.form?.fields.includes(column.key) ?? true)) continue;
    Object.assign(column, { skipped: "readOnly", problem: undefined, questions: undefined });
  }
  const own = guess === undefined ? [aboutHeader(first, request.header !== undefined, locale)] : [];
  const problems = [...openProblems(own, "header"), ...columns.flatMap(problemsOf)];
  if (problems.length === 0 && columns.every(({ skipped }) => skipped)) {
    problems.push({ path: "", code: "paste_no_columns" });
  }
  const used = columns.filter(({ skipped, problem }) => !skipped && !problem);
  return {
    ...{ context, model, hasHeader, rows, columns, problems },
    leftOut: all.filter((row) => !rows.includes(row)),
    questions: [...own, ...columns.flatMap(({ questions = [] }) => questions)],
    reader: new RowReader(context, model, used, "csv", locale),
  };
}

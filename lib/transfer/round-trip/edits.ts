import { kindOf } from "../../fields/traits";
import type { Locale } from "../../i18n/locale";
import { word } from "../../i18n/messages";
import { isPlainObject, parseJson } from "../../json";
import { type Field, fieldByKey, type Model } from "../../models/definitions";
import { type Problem, quotable } from "../../problems";
import { type Context, unrestricted } from "../../query/context";
import { type OldVersion, readOldVersions } from "../../records/history/old-versions";
import { findRecords } from "../../records/read";
import { type RecordData, valueOf } from "../../records/record";
import type { Column } from "../import/columns";
import type { Match } from "../import/matching";
import { questionAboutRetyped } from "../import/questions/about-edits";
import { openProblems, type Question } from "../import/questions/question";
import { cellProblem, type ReadRow } from "../import/rows";
import { type Cell, textOf } from "../sheets/sheet";
import { CellEdit, exportedText } from "./cell-edit";
import { creationTimes } from "./creation";
import { idsIn, isReference, valueText, writtenText } from "./digests";
import { readRef, REF, type Ref } from "./ref";
import type { Trip } from "./reformatting";

/** The record that a row updates. */
export interface Target {
  id: string;
  /** As the actor sees it now. Absent if it has been deleted, or hidden from them, since the export. */
  record?: RecordData;
  /** The version that the row's edits were made to. Absent for a row that has no `_ref`. */
  version?: number;
}

/** What one row is compared with. */
interface Comparison extends Match {
  row: ReadRow;
  cells: Cell[];
  record?: RecordData;
  /** The exported version, where that is not the current one, is kept, and may be read. */
  old?: OldVersion;
}

/** `edited` is safe to save. `unsure` is left to the save, which detects a clash by the exported version. */
type Verdict = "unchanged" | "edited" | "unsure" | "clash";

export function drop(row: ReadRow, column: Column): void {
  row.values.delete(column);
  row.waiting.delete(column);
  row.problems = row.problems.filter((problem) => problem.column !== column.name);
}

const isGiven = (row: ReadRow, column: Column): boolean =>
  row.values.has(column) || row.waiting.has(column) || row.problems.some((one) => one.column === column.name);

/** Null where the export had an empty cell, and undefined where history does not tell, as for links. */
function valueThen({ model, permit, values }: OldVersion, field: Field): unknown {
  return permit?.shows(field) === false || model?.fields.includes(field) === false ? null : values.get(field);
}

/** A JSON reference has an id and a title. The title decides, unless it is the id that was edited. */
function followEditedIds({ row, cells }: Comparison, column: Column, current: unknown): void {
  const cell = cells[column.index];
  const found = row.values.get(column);
  if (typeof cell !== "object" || cell?.kind !== "json" || !found || column.by) return;
  const [items, linked] = [[parseJson(cell.text)].flat(), idsIn(current)];
  const ids = idsIn(found).map((id, index) => {
    const item = items[index];
    return isPlainObject(item) && item.id !== undefined && linked.includes(id) ? String(item.id) : id;
  });
  row.values.set(column, Array.isArray(found) ? ids : ids[0]);
}

/**
 * Takes out of matched rows every cell that is no edit. With a `_ref`, that is a cell which is as it was exported,
 * and otherwise one which is as the record is now.
 */
export class Edits {
  private readonly columns: Column[];
  private zeroKeepers = new Set<Column>();
  /** About the first cell of each column that either a spreadsheet or a person may have changed. */
  readonly questions = new Map<Column, Question>();

  constructor(
    private readonly context: Context,
    private readonly model: Model,
    private readonly allColumns: Column[],
    private readonly format: string,
    private readonly locale: Locale,
  ) {
    this.columns = allColumns.filter(({ key, skipped }) => key !== REF && !skipped);
  }

  /** Gives the target of each matched row. A clash becomes a problem of its cell. */
  async isolate(matches: Map<ReadRow, Match>, cellsOf: Map<ReadRow, Cell[]>): Promise<Map<ReadRow, Target>> {
    if (matches.size === 0) return new Map();
    const { context, model, columns } = this;
    const keys = columns.flatMap(({ field }) => field?.key ?? []);
    const ids = [...matches.values()].map(({ id }) => id);
    const records = await findRecords(context, model, ids, { keys });
    await this.dropStrangers(
      records,
      [...matches.values()].flatMap(({ ref }) => ref ?? []),
    );
    const stale = [...matches.values()].flatMap(({ id, ref }) =>
      ref && ref.version !== records.get(id)?.version ? ref : [],
    );
    const olds = await readOldVersions(unrestricted(context), context.catalog.rootOf(model), stale);
    this.noteZeros([...cellsOf.values()]);
    const targets = new Map<ReadRow, Target>();
    for (const [row, { id, ref }] of matches) {
      const [cells = [], record, old] = [cellsOf.get(row), records.get(id), olds.get(id)];
      const mayRead = old?.permit?.may("read") ?? true;
      targets.set(row, this.reduce({ id, ref, row, cells, record, old: mayRead ? old : undefined }));
    }
    return targets;
  }

  /** A column that still has a leading zero has not been retyped as numbers. */
  noteZeros(rows: Cell[][]): void {
    for (const column of this.columns) {
      if (rows.some((cells) => /^0\d+$/.test(textOf(cells[column.index])))) this.zeroKeepers.add(column);
    }
  }

  /** Whether a row may raise a question that no earlier one has. It tells from the digests, without reading the record. */
  mayRaiseQuestion(cells: Cell[]): boolean {
    const refColumn = this.allColumns.find(({ key }) => key === REF);
    const ref = refColumn && readRef(textOf(cells[refColumn.index]));
    return this.columns.some((column) => {
      const [{ field }, cell] = [column, cells[column.index]];
      if (!ref || !field || this.questions.has(column)) return false;
      const mayBeRetyped = isReference(field) || ["text", "list", "json"].includes(kindOf(field.type) ?? "");
      return mayBeRetyped && !ref.digests.has(field.slot, writtenText(field, cell) ?? textOf(cell));
    });
  }

  /** Takes out the records that only have the id of the exported one. */
  private async dropStrangers(records: Map<string, RecordData>, refs: Ref[]): Promise<void> {
    const dated = refs.filter(({ digests }) => digests.covers("_created_at"));
    const times = await creationTimes(
      this.context,
      this.model,
      dated.map(({ id }) => id),
    );
    for (const { id, digests } of dated) {
      if (!digests.has("_created_at", times.get(id) ?? "")) records.delete(id);
    }
  }

  private reduce(comparison: Comparison): Target {
    const { id, ref, row, record } = comparison;
    let isSure = true;
    // The system columns come first, because a new subtype decides what the other cells mean.
    for (const column of this.columns.toSorted((a, b) => Number(!!a.field) - Number(!!b.field))) {
      if (!isGiven(row, column)) continue;
      const verdict = column.field
        ? this.judgeField(comparison, column, column.field)
        : this.judgeSystem(comparison, column);
      if (verdict === "unsure") isSure = false;
      if (verdict === "unchanged" || (verdict === "clash" && record)) drop(row, column);
      const question = this.questions.get(column);
      if (question?.row === row.number) row.problems.push(...openProblems([question], column.key));
      if (verdict === "clash" && record) row.problems.push(this.clash(row, column, record));
    }
    const refColumn = this.allColumns.find(({ key }) => key === REF);
    if (!record && ref && refColumn && this.columns.some((column) => isGiven(row, column))) {
      for (const column of this.columns) drop(row, column);
      row.problems.push(cellProblem(row.number, refColumn, "ref_gone"));
    }
    return { id, record, version: ref && (isSure ? record?.version : ref.version) };
  }

  private clash({ number }: ReadRow, column: Column, record: RecordData): Problem {
    const { context, locale } = this;
    const field =
      column.field && (fieldByKey(context.catalog.model(record.model), column.field.key) ?? column.field);
    const value = (field ? valueOf(record.values, field.key) : this.systemValue(record, column)) ?? null;
    const text = field ? exportedText(field, value, locale) : String(value);
    const params = { title: quotable(record.title), value: quotable(text), isEmpty: String(text === "") };
    return {
      ...cellProblem(number, column, "edit_conflict"),
      theirs: { version: record.version, value },
      advice: word(locale, "answers", "clash", params),
    };
  }

  private systemValue({ model, draft }: RecordData, { key }: Column): unknown {
    return key === "_model" ? model : (draft ?? false);
  }

  private judgeSystem({ row, ref, record }: Comparison, column: Column): Verdict {
    const [given, slot] = [row.values.get(column), column.key === "_model" ? "_model" : "_draft"] as const;
    const textFor = (value: unknown): string =>
      String(slot === "_model" ? this.context.catalog.models.find(({ key }) => key === value)?.id : value);
    const current = record && this.systemValue(record, column);
    if (given === undefined) return "edited";
    if (given === null || given === current || ref?.digests.has(slot, textFor(given))) return "unchanged";
    return !ref?.digests.covers(slot) || ref.digests.has(slot, textFor(current)) ? "edited" : "clash";
  }

  private judgeField(comparison: Comparison, column: Column, guessed: Field): Verdict {
    const { row, ref, record, cells } = comparison;
    const { catalog } = this.context;
    // Subtypes can each have a field of their own with this key.
    const subtype = record ? catalog.model(record.model) : catalog.findModel(ref?.model);
    const field = (subtype && fieldByKey(subtype, guessed.key)) ?? guessed;
    const becomes = [...row.values].find(([{ key }]) => key === "_model")?.[1];
    const gained = catalog.family(this.model).find(({ key }) => key === becomes);
    if (
      gained &&
      fieldByKey(gained, field.key) &&
      !subtype?.fields.includes(fieldByKey(gained, field.key) ?? field)
    ) {
      return "edited";
    }
    const current = record && valueOf(record.values, field.key);
    if (ref && isReference(field)) followEditedIds(comparison, column, current);
    const edit = new CellEdit(field, cells[column.index] ?? null, row.values.get(column), this.locale);
    // The cell of a field that is hidden in this record, or that its subtype lacks, was exported empty.
    if (current === undefined ? edit.isEmpty && !ref?.digests.covers(field.slot) : edit.equals(current)) {
      return "unchanged";
    }
    return ref ? this.judgeExported(comparison, ref, column, edit, current) : "edited";
  }

  private judgeExported(
    { row, record, old }: Comparison,
    { digests, version, format }: Ref,
    column: Column,
    edit: CellEdit,
    current: unknown,
  ): Verdict {
    const { field } = edit;
    if (edit.isAmong(digests)) return "unchanged";
    const wasExported = digests.covers(field.slot);
    const isAsExported = wasExported
      ? digests.has(field.slot, valueText(field, current))
      : record?.version === version;
    const exported = isAsExported ? current : old && valueThen(old, field);
    const trip: Trip = {
      exportedAs: format,
      importedAs: this.format,
      keepsZeros: this.zeroKeepers.has(column),
    };
    const rewritten = exported === undefined ? "no" : edit.comesFrom(exported, trip);
    if (rewritten === "perhaps" && !this.questions.has(column)) {
      const cell = { row: row.number, was: exportedText(field, exported, this.locale), now: edit.text };
      this.questions.set(column, questionAboutRetyped(column, cell, this.locale));
    }
    if (rewritten === "surely" || (rewritten === "perhaps" && column.retyped !== "save")) return "unchanged";
    if (isAsExported) return "edited";
    return wasExported && current !== undefined ? "clash" : "unsure";
  }
}

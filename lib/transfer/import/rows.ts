import { parseValue } from "../../fields";
import { invalid, InvalidValue } from "../../fields/field-type";
import { kindOf } from "../../fields/traits";
import type { WrittenAmount } from "../../fields/written/numbers";
import { readList, readYesOrNo } from "../../fields/written/words";
import type { Locale } from "../../i18n/locale";
import { named } from "../../i18n/text";
import { digitsOf, isPlainObject, parseJson } from "../../json";
import { type Field, type Model, rootId } from "../../models/definitions";
import { type MessageParams, type Problem, type ProblemCode, quotable } from "../../problems";
import type { Context } from "../../query/context";
import { parseRecordName, type RecordName, RecordFinder } from "../record-finder";
import { type Cell, isBlank, type Sheet, type SheetRow } from "../sheets/sheet";
import { Names } from "../written/names";
import { asText, filledCell, isError, readCell, writtenAmount } from "./cells";
import type { Column } from "./columns";
import { hasLostDigits, withoutFootnote } from "./written-cells";

/** A row's cells as values, with its references looked up. */
export interface ReadRow {
  number: number;
  values: Map<Column, unknown>;
  /** References into the imported model itself, whose targets may be further down the file. */
  waiting: Map<Column, RecordName[]>;
  /** The cells that name a currency, in the fields where each record has its own. */
  amounts?: Map<Column, WrittenAmount>;
  problems: Problem[];
}

export function cellProblem(row: number, column: Column, code: ProblemCode, params?: MessageParams): Problem {
  const field = column.field ? named(column.field) : column.heading;
  return { path: column.key ?? "", code, row, column: column.name, params: { field, ...params } };
}

const plainText = (value: unknown): string => digitsOf(value) ?? String(value);

function recordNameOf(item: unknown): RecordName {
  if (!isPlainObject(item)) return parseRecordName(plainText(item));
  const title = typeof item.title === "string" && item.title !== `#${item.id}` ? item.title : undefined;
  return parseRecordName([title ?? [], `#${item.id}`].flat().join(" "));
}

export class RowReader {
  private readonly finders = new Map<Column, RecordFinder>();
  private readonly subtypes: Names<Model>;

  constructor(
    private readonly context: Context,
    private readonly model: Model,
    private readonly columns: Column[],
    private readonly format: Sheet["format"],
    private readonly locale: Locale,
  ) {
    this.subtypes = new Names(context.catalog.family(model));
    for (const column of columns) {
      const targets = column.field ? context.catalog.targetsOf(column.field) : [];
      if (targets.length > 0) {
        this.finders.set(column, new RecordFinder(context, targets, column.by, this.isSelfReference(column)));
      }
    }
  }

  async read(batch: SheetRow[]): Promise<ReadRow[]> {
    const rows = batch.map(({ number, cells }) => {
      const row: ReadRow = { number, values: new Map(), waiting: new Map(), problems: [] };
      for (const column of this.columns) {
        // A JSON line without the key leaves that field alone.
        if (this.format !== "jsonl" || column.index in cells) {
          this.attempt(row, column, () => this.readInto(row, column, cells[column.index]));
        }
      }
      return row;
    });
    await this.lookUp(rows, { mayWait: true });
    return rows;
  }

  /** Turns the rows' waiting references into values or problems. */
  async lookUp(rows: ReadRow[], { mayWait }: { mayWait: boolean }): Promise<void> {
    for (const [column, finder] of this.finders) {
      const asking = rows.filter(({ waiting }) => waiting.has(column));
      await finder.prepare(asking.flatMap(({ waiting }) => waiting.get(column) ?? []));
      for (const row of asking) {
        const recordNames = row.waiting.get(column) ?? [];
        if (
          mayWait &&
          this.isSelfReference(column) &&
          recordNames.some((one) => finder.find(one).length === 0)
        ) {
          continue;
        }
        row.waiting.delete(column);
        this.attempt(row, column, () => {
          const ids = recordNames.map((one) => onlyOne(finder, one));
          row.values.set(column, column.field?.type === "references" ? ids : (ids[0] ?? null));
        });
      }
    }
  }

  private isSelfReference({ field }: Column): boolean {
    return (
      field !== undefined &&
      this.context.catalog.targetsOf(field).some((target) => rootId(target) === rootId(this.model))
    );
  }

  private attempt(row: ReadRow, column: Column, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      row.problems.push(cellProblem(row.number, column, error.code, error.params));
    }
  }

  private readInto(row: ReadRow, column: Column, given: Cell | undefined): void {
    const { field, by, errors, whenRounded } = column;
    const hasError = isError(given, typeof by === "object" ? by : field);
    if (hasError && errors === "leave") return;
    const cell = hasError ? null : filledCell(given);
    if (whenRounded && cell && hasLostDigits(cell)) {
      row.problems.push({
        ...whenRounded,
        row: row.number,
        params: { ...whenRounded.params, example: asText(cell) },
      });
    }
    if (cell && field?.formulas.currencyFormula) {
      const amount = writtenAmount(typeof cell === "string" ? withoutFootnote(cell) : cell);
      if (amount) (row.amounts ??= new Map()).set(column, amount);
    }
    if (field && !this.finders.has(column)) row.values.set(column, this.valueOf(cell, column, field));
    else if (cell === null || isBlank(cell)) row.values.set(column, null);
    else if (field) row.waiting.set(column, this.recordNamesIn(cell, column));
    else row.values.set(column, this.systemValue(asText(cell).trim(), column));
  }

  private valueOf(cell: Cell, column: Column, field: Field): unknown {
    const { mark, order, firstYear, dateSystem, footnotes, unit } = column;
    const { format, locale } = this;
    return readCell(cell, { mark, order, firstYear, dateSystem, footnotes, unit, field, format, locale });
  }

  private systemValue(text: string, { key }: Column): unknown {
    if (key === "_draft") return readYesOrNo(text, true) ?? invalid("not_boolean");
    return key === "_model" ? (this.subtypes.one(text)?.key ?? text) : text;
  }

  private recordNamesIn(cell: NonNullable<Cell>, column: Column): RecordName[] {
    const { field, by } = column;
    const text = asText(cell);
    const isList = field?.type === "references";
    if (typeof by !== "object") {
      const isJson = typeof cell === "object" && cell.kind === "json";
      return (isList ? readList(text) : [isJson ? parseJson(text) : text]).map(recordNameOf);
    }
    // The target's field decides how its value is written, so `7` finds `7.00`.
    return (isList ? readList(text).map(plainText) : [cell]).flatMap((item) => {
      const input = this.valueOf(item, column, by);
      const value = kindOf(by.type) === "decimal" ? parseValue(by, input, this.locale.timeZone) : input;
      return value === null ? [] : { text: plainText(value) };
    });
  }
}

function onlyOne(finder: RecordFinder, wanted: RecordName): string {
  const [id, ...others] = finder.find(wanted);
  if (id !== undefined && others.length === 0) return id;
  return invalid(id === undefined ? "cell_no_target" : "cell_several_targets", {
    text: quotable(wanted.text),
  });
}

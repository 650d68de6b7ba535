import { parseValue } from "../../fields";
import { invalid, InvalidValue } from "../../fields/field-type";
import type { Locale } from "../../i18n/locale";
import { named } from "../../i18n/text";
import { digitsOf, isPlainObject, parseJson } from "../../json";
import { type Field, type Model, rootId } from "../../models/definitions";
import { type MessageParams, type Problem, type ProblemCode, quotable } from "../../problems";
import type { Context } from "../../query/context";
import { naming, type Naming, RecordFinder } from "../record-finder";
import type { Cell, Sheet, SheetRow } from "../sheets/sheet";
import { Names } from "../written/names";
import { readList, readYesOrNo } from "../written/words";
import { asText, filledCell, readCell } from "./cells";
import type { Column } from "./columns";

/** A row's cells as values, with its references looked up. */
export interface ReadRow {
  number: number;
  values: Map<Column, unknown>;
  /** References into the imported model itself, whose targets may be further down the file. */
  waiting: Map<Column, Naming[]>;
  problems: Problem[];
}

export function cellProblem(row: number, column: Column, code: ProblemCode, params?: MessageParams): Problem {
  const field = column.field ? named(column.field) : column.heading;
  return { path: column.key ?? "", code, row, column: column.name, params: { field, ...params } };
}

function namingOf(item: unknown): Naming {
  if (!isPlainObject(item)) return naming(digitsOf(item) ?? String(item));
  const title = typeof item.title === "string" && item.title !== `#${item.id}` ? item.title : undefined;
  return naming([title ?? [], `#${item.id}`].flat().join(" "));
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
        this.finders.set(column, new RecordFinder(context, targets, column.by, this.leadsBack(column)));
      }
    }
  }

  async read(batch: SheetRow[]): Promise<ReadRow[]> {
    const rows = batch.map(({ number, cells }) => {
      const row: ReadRow = { number, values: new Map(), waiting: new Map(), problems: [] };
      for (const column of this.columns) {
        // A line of JSON that lacks a key says nothing of that field.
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
        const namings = row.waiting.get(column) ?? [];
        if (mayWait && this.leadsBack(column) && namings.some((one) => finder.find(one).length === 0)) {
          continue;
        }
        row.waiting.delete(column);
        this.attempt(row, column, () => {
          const ids = namings.map((one) => onlyOne(finder, one));
          row.values.set(column, column.field?.type === "references" ? ids : ids[0]);
        });
      }
    }
  }

  private leadsBack({ field }: Column): boolean {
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
    const { field, key, by } = column;
    const cell = filledCell(given);
    const text = cell === null ? "" : asText(cell);
    const read = (as: Field, from: Cell): unknown =>
      readCell(from, { ...column, field: as, format: this.format, locale: this.locale });
    if (field && !this.finders.has(column)) row.values.set(column, read(field, cell));
    else if (text.trim() === "") row.values.set(column, null);
    else if (key === "_id") row.values.set(column, text.trim());
    else if (key === "_model") row.values.set(column, this.subtypes.one(text)?.key ?? text);
    else if (key === "_draft") row.values.set(column, readYesOrNo(text, true) ?? invalid("not_boolean"));
    else {
      const isJson = typeof cell === "object" && cell?.kind === "json";
      const items = field?.type === "references" ? readList(text) : [isJson ? parseJson(text) : text];
      // The target's field decides how its value is written, so `7` finds `7.00`.
      const asIn = (target: Field, item: unknown): Naming => {
        const input = read(
          target,
          items.length === 1 && field?.type === "reference" ? cell : (digitsOf(item) ?? String(item)),
        );
        const value = target.type === "decimal" ? parseValue(target, input, this.locale.timeZone) : input;
        return { text: digitsOf(value) ?? String(value) };
      };
      row.waiting.set(
        column,
        items.map((item) => (typeof by === "object" ? asIn(by, item) : namingOf(item))),
      );
    }
  }
}

function onlyOne(finder: RecordFinder, wanted: Naming): string {
  const [id, ...others] = finder.find(wanted);
  const text = quotable(wanted.text);
  return id === undefined
    ? invalid("cell_no_target", { text })
    : others.length > 0
      ? invalid("cell_several_targets", { text })
      : id;
}

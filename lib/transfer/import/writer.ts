import { named } from "../../i18n/text";
import { limits } from "../../limits";
import { isFilledIn } from "../../models/column-types";
import { asIn, type Field, fieldByKey, type Model } from "../../models/definitions";
import { columnsNamed } from "../../models/tables";
import { type Problem, Refusal } from "../../problems";
import type { Context } from "../../query/context";
import { permitsFor } from "../../records/grants/permits";
import { PostponedTotals } from "../../records/totals/postponed";
import type { RecordInput } from "../../records/record";
import { type Outcome, saveEach } from "../../records/write/save-each";
import { beginOperation, type WriteContext } from "../../records/context";
import type { RecordName } from "../record-finder";
import type { SheetRow } from "../sheets/sheet";
import { SpilledList } from "../spilled-list";
import type { Column } from "./columns";
import type { Matcher } from "./matching";
import type { ReadRow, RowReader } from "./rows";

export interface Tally {
  created: number;
  updated: number;
  unchanged: number;
}

/** A row that has been saved, except for its references to later rows. */
interface Unfinished {
  number: number;
  id: string;
  counted: keyof Tally;
  /** For each of the columns. */
  waiting: (RecordName[] | null)[];
}

export const BATCH_ROWS = 1_000;

/** An empty cell clears the value, unless the field is required and can be filled in automatically. */
function isAutoFilled(model: Model, field: Field): boolean {
  const columns = model.table ? columnsNamed(model.table, field.columns) : [];
  const hasDefault = asIn(model, field).default !== undefined || field.formulas.defaultFormula !== undefined;
  return (
    (field.required === true && hasDefault) || columns.some((column) => column.notNull && isFilledIn(column))
  );
}

/** Takes rows through the write path, and goes on after a bad one so as to report them all. */
export class Writer {
  private readonly tally: Tally = { created: 0, updated: 0, unchanged: 0 };
  private readonly problems: Problem[] = [];
  private readonly postponed = new PostponedTotals();
  private readonly context: WriteContext;
  private isForbidden = true;
  private readonly unfinished = new SpilledList<Unfinished>();

  constructor(
    context: Context,
    private readonly model: Model,
    private readonly columns: Column[],
    private readonly reader: RowReader,
    private readonly matcher: Matcher,
  ) {
    this.context = { ...beginOperation(context, "import"), postponed: this.postponed };
  }

  get hasSeenEnough(): boolean {
    return this.problems.length >= limits.importProblems;
  }

  async write(batch: SheetRow[]): Promise<void> {
    const read = await this.reader.read(batch);
    const known = new Map(read.map((row) => [row, row.problems.length]));
    const ids = await this.matcher.match(read);
    // A row that cannot be matched would only be refused again, as a duplicate.
    const rows = read.filter((row) => row.problems.length === known.get(row));
    for (const { problems } of read) this.report(problems);
    const outcomes = await this.save(
      rows,
      rows.map((row) => this.changeFor(row, ids.get(row))),
    );
    for (const [index, row] of rows.entries()) {
      const outcome = outcomes[index];
      if (!outcome || outcome instanceof Refusal) continue;
      const counted = !ids.has(row) ? "created" : outcome.isChanged ? "updated" : "unchanged";
      this.tally[counted] += 1;
      this.matcher.remember(outcome.id, row);
      if (row.waiting.size > 0) {
        const waiting = this.columns.map((column) => row.waiting.get(column) ?? null);
        this.unfinished.push({ number: row.number, id: outcome.id, counted, waiting });
      }
    }
  }

  /** Throws all the problems, if there were any. */
  async finish(): Promise<Tally> {
    for (const batch of this.unfinished.batches(BATCH_ROWS)) {
      if (this.hasSeenEnough) break;
      const rows = batch.map((unfinished) => this.resume(unfinished));
      await this.reader.lookUp(rows, { mayWait: false });
      for (const { problems } of rows) this.report(problems);
      const outcomes = await this.save(
        rows,
        rows.map((row, index) => this.changeFor(row, batch[index]?.id)),
      );
      for (const [index, outcome] of outcomes.entries()) {
        if (outcome instanceof Refusal || !outcome.isChanged || batch[index]?.counted !== "unchanged") {
          continue;
        }
        this.tally.unchanged -= 1;
        this.tally.updated += 1;
      }
    }
    if (this.problems.length === 0) return this.postponed.settle(this.context).then(() => this.tally);
    const place = ({ column = "" }: Problem): string => column.padStart(3);
    const inOrder = this.problems.toSorted(
      (a, b) => Number(a.row) - Number(b.row) || place(a).localeCompare(place(b)),
    );
    throw new Refusal(this.isForbidden ? 403 : 422, inOrder.slice(0, limits.importProblems));
  }

  close(): void {
    this.unfinished.close();
  }

  private resume({ number, waiting }: Unfinished): ReadRow {
    const row: ReadRow = { number, values: new Map(), waiting: new Map(), problems: [] };
    for (const [index, column] of this.columns.entries()) {
      const recordNames = waiting[index];
      if (recordNames) row.waiting.set(column, recordNames);
    }
    return row;
  }

  private changeFor(row: ReadRow, id: string | undefined): RecordInput {
    const given = new Map(
      [...row.values].flatMap(([column, value]) => (column.skipped ? [] : [[column.key, value] as const])),
    );
    const [key, draft] = [given.get("_model") ?? undefined, given.get("_draft") ?? undefined] as [
      string?,
      boolean?,
    ];
    const model =
      this.context.catalog.family(this.model).find((subtype) => subtype.key === key) ?? this.model;
    const values = [...given].filter(([name = "", value]) => {
      const field = fieldByKey(model, name);
      // The columns of the other subtypes are empty in this row.
      if (!field) return !name.startsWith("_") && value !== null;
      return value !== null || id !== undefined || !isAutoFilled(model, field);
    });
    return { id, model: key, draft, values: Object.fromEntries(values) };
  }

  private async save(rows: ReadRow[], changes: RecordInput[]): Promise<Outcome[]> {
    const { context, model, postponed } = this;
    const outcomes = await saveEach(context, model, changes);
    if (postponed.isFull) await postponed.settle(context);
    const ids = outcomes.flatMap((outcome) => (outcome instanceof Refusal ? [] : outcome.id));
    const permits = await permitsFor(context, model, ids);
    for (const [index, outcome] of outcomes.entries()) {
      const { number, problems: known = [] } = rows[index] ?? {};
      if (outcome instanceof Refusal) {
        // An unreadable cell was left out and has been reported already, so its absence is not another problem.
        const fresh = outcome.problems.filter(({ path }) => !known.some((problem) => problem.path === path));
        const columnOf = ({ path }: Problem): string | undefined =>
          this.columns.find(({ key }) => key === path)?.name;
        this.report(
          fresh.map((problem) => ({ ...problem, index: undefined, row: number, column: columnOf(problem) })),
          outcome.status === 403,
        );
      } else if (permits.get(outcome.id)?.may("import") === false) {
        this.report(
          [
            {
              path: "",
              code: "out_of_scope",
              row: number,
              params: { action: "import", model: named(model) },
            },
          ],
          true,
        );
      }
    }
    return outcomes;
  }

  private report(problems: Problem[], isForbidden = false): void {
    this.problems.push(...problems);
    this.isForbidden &&= isForbidden || problems.length === 0;
  }
}

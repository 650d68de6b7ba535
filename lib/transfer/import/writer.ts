import { batchesOf } from "../../batches";
import type { WrittenAmount } from "../../fields/written/numbers";
import { named } from "../../i18n/text";
import { limits } from "../../limits";
import { isFilledIn } from "../../models/tables/column-types";
import { asIn, type Field, fieldByKey, type Model } from "../../models/definitions";
import { columnsNamed } from "../../models/tables";
import { type Problem, type ProblemCode, Refusal, type RefusalStatus } from "../../problems";
import { permitsFor } from "../../records/grants/permits";
import { recordSizes } from "../../records/read/sizes";
import { type Outcome, saveEach, saveTrading } from "../../records/write/save-each";
import type { StagedInput } from "../../records/write/stage/staging";
import type { WriteContext } from "../../records/context";
import type { Values } from "../../records/record";
import type { RecordName } from "../record-finder";
import type { ChangeList } from "../round-trip/change-list";
import type { Edits, Target } from "../round-trip/edits";
import { REF } from "../round-trip/ref";
import type { Cell, SheetRow } from "../sheets/sheet";
import { SpilledList } from "../../spilled-list";
import type { Column } from "./columns";
import type { Match, Matcher } from "./matching";
import { isSequence, reserveNumbers } from "./old-numbers";
import type { ReadRow, RowReader } from "./rows";

export interface Tally {
  created: number;
  updated: number;
  unchanged: number;
}

export interface Helpers {
  reader: Pick<RowReader, "read" | "lookUp">;
  matcher: Pick<Matcher, "match" | "mayUpdate" | "remember">;
  edits: Pick<Edits, "isolate">;
  /** The rows count as typed in, and so need no grant to import. */
  isTyped?: boolean;
  /** For a dry run. */
  changeList?: ChangeList;
}

interface MatchedBatch {
  matches: Map<ReadRow, Match>;
  unmatchable: Set<ReadRow>;
  cells: Map<ReadRow, Cell[]>;
}

/** A row that is ready to be saved. It has no target if it adds a record. */
interface Entry {
  row: ReadRow;
  target?: Target;
  input: StagedInput;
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

/** Another row may yet give up the value that these are about. A rule with a message of its own is `rule_broken`. */
const TAKEN: ProblemCode[] = ["duplicate", "duplicate_together", "overlap", "rule_broken"];

const CONFLICTS: ProblemCode[] = ["edit_conflict", "row_changed", "ref_gone", "locked"];

/** An empty cell clears the value, unless the field is required and can be filled in automatically. */
function isAutoFilled(model: Model, field: Field): boolean {
  const columns = model.table ? columnsNamed(model.table, field.columns) : [];
  const hasDefault = asIn(model, field).default !== undefined || field.formulas.defaultFormula !== undefined;
  return (
    (field.required === true && hasDefault) || columns.some((column) => column.notNull && isFilledIn(column))
  );
}

/** A constraint's refusal names no row. The likely ones are those that want the same values as another. */
function likelyDuplicates(refused: [Entry, Refusal][]): [Entry, Refusal][] {
  const keyOf = ([{ input }, { problems }]: [Entry, Refusal]): string =>
    JSON.stringify(problems.map(({ path }) => [path, input.values[path]]));
  const counts = new Map<string, number>();
  for (const one of refused) counts.set(keyOf(one), (counts.get(keyOf(one)) ?? 0) + 1);
  const repeated = refused.filter((one) => counts.get(keyOf(one)) !== 1);
  return repeated.length > 0 ? repeated : refused;
}

/** A cell that equals the stored number may still be in another currency. One that was exported and not edited is right. */
function amountsToCheck({ amounts, values }: ReadRow, target: Target | undefined): Map<Field, WrittenAmount> {
  const isExported = target?.version !== undefined;
  return new Map(
    [...(amounts ?? [])].flatMap(([column, amount]) =>
      column.field && !column.skipped && (values.has(column) || !isExported) ? [[column.field, amount]] : [],
    ),
  );
}

function isEdited({ values, waiting }: ReadRow): boolean {
  return [...values.keys(), ...waiting.keys()].some(({ key, skipped }) => !skipped && key !== REF);
}

/** Takes rows through the write path, and goes on after a bad one so as to report them all. */
export class Writer {
  private readonly tally: Tally = { created: 0, updated: 0, unchanged: 0 };
  private readonly problems: Problem[] = [];
  private isForbidden = true;
  private readonly unfinished = new SpilledList<Unfinished>();
  /** The rows that want a unique value which is taken so far. They are saved together at the end. */
  private readonly traders: [Entry, Refusal][] = [];

  constructor(
    private readonly context: WriteContext,
    private readonly model: Model,
    private readonly columns: Column[],
    private readonly helpers: Helpers,
  ) {}

  get hasSeenEnough(): boolean {
    return (
      this.problems.length >= limits.importProblems ||
      this.problems.some(({ code }) => code === "code_timeout")
    );
  }

  async write(batch: SheetRow[]): Promise<void> {
    const { reader, matcher } = this.helpers;
    const read = await reader.read(batch);
    const known = new Map(read.map((row) => [row, row.problems.length]));
    const matches = await matcher.match(read);
    // A row that cannot be matched would only be refused again, as a duplicate.
    const unmatchable = new Set(read.filter((row) => row.problems.length !== known.get(row)));
    const cells = new Map(read.map((row, index) => [row, batch[index]?.cells ?? []]));
    // A short row may update a large record.
    const ids = [...matches.values()].map(({ id }) => id);
    const sizeOf = await recordSizes(this.context, this.model, ids);
    for (const rows of batchesOf(read, (row) => sizeOf(matches.get(row)?.id ?? ""))) {
      await this.writeEntries(await this.prepare(rows, { matches, unmatchable, cells }));
    }
  }

  private async writeEntries(entries: Entry[]): Promise<void> {
    const outcomes = await this.save(entries);
    const { mayUpdate } = this.helpers.matcher;
    const rest = entries.flatMap((entry, index): [Entry, Outcome][] => {
      const outcome = outcomes[index] as Outcome;
      const mayWait =
        mayUpdate && entry.row.problems.length === 0 && this.traders.length < limits.importTrades;
      if (!(
        mayWait &&
        outcome instanceof Refusal &&
        outcome.problems.every(({ code }) => TAKEN.includes(code))
      )) {
        return [[entry, outcome]];
      }
      this.traders.push([entry, outcome]);
      return [];
    });
    await this.count(rest);
  }

  /** Throws all the problems, if there were any. */
  async finish(): Promise<Tally> {
    if (!this.hasSeenEnough) await this.trade();
    for (const batch of this.unfinished.batches(BATCH_ROWS)) {
      if (this.hasSeenEnough) break;
      await this.complete(batch);
    }
    if (this.problems.length === 0) return this.tally;
    const place = ({ column = "" }: Problem): string => column.padStart(3);
    const inOrder = this.problems.toSorted(
      (a, b) => Number(a.row) - Number(b.row) || place(a).localeCompare(place(b)),
    );
    throw new Refusal(this.status, inOrder.slice(0, limits.importProblems));
  }

  close(): void {
    this.unfinished.close();
  }

  private get status(): RefusalStatus {
    if (this.isForbidden) return 403;
    return this.problems.every(({ code }) => CONFLICTS.includes(code)) ? 409 : 422;
  }

  /** Gives the rows that have something to save. */
  private async prepare(read: ReadRow[], { matches, unmatchable, cells }: MatchedBatch): Promise<Entry[]> {
    const rows = read.filter((row) => !unmatchable.has(row));
    const own = new Set(read);
    const targets = await this.helpers.edits.isolate(
      new Map([...matches].filter(([row]) => own.has(row))),
      cells,
    );
    const added = rows.filter((row) => !targets.has(row));
    for (const column of this.columns.filter(({ skipped }) => !skipped)) {
      await reserveNumbers(this.context, column, added);
    }
    for (const { problems } of read) this.report(problems);
    return rows.flatMap((row) => {
      const target = targets.get(row);
      if (!target || isEdited(row) || amountsToCheck(row, target).size > 0) {
        return { row, target, input: this.inputFor(row, target) };
      }
      this.tally.unchanged += 1;
      return [];
    });
  }

  private inputFor(row: ReadRow, target: Target | undefined): StagedInput {
    const { catalog } = this.context;
    const given = new Map<string | undefined, unknown>();
    for (const [column, value] of row.values) if (!column.skipped) given.set(column.key, value);
    const key = (given.get("_model") ?? undefined) as string | undefined;
    const draft = (given.get("_draft") ?? undefined) as boolean | undefined;
    const wanted = key ?? target?.record?.model;
    const model = catalog.family(this.model).find((subtype) => subtype.key === wanted) ?? this.model;
    const values: Values = {};
    let numbers: Map<Field, unknown> | undefined;
    for (const [name = "", value] of given) {
      const field = fieldByKey(model, name);
      // The columns of the other subtypes are empty in this row.
      if (!field && (name.startsWith("_") || value === null)) continue;
      if (isSequence(field) && (!target || value === null)) {
        if (value !== null) (numbers ??= new Map()).set(field, value);
      } else if (!field || value !== null || target || !isAutoFilled(model, field)) values[name] = value;
    }
    return {
      id: target?.id,
      version: target?.version,
      model: key,
      draft,
      values,
      numbers,
      amounts: row.amounts && amountsToCheck(row, target),
    };
  }

  private save(entries: Entry[]): Promise<Outcome[]> {
    const { context, model } = this;
    const inputs = entries.map(({ input }) => input);
    return saveEach(context, model, inputs);
  }

  private async trade(): Promise<void> {
    const { context, model, traders } = this;
    if (traders.length === 0) return;
    const inputs = traders.map(([{ input }]) => input);
    const outcomes = await saveTrading(context, model, inputs);
    if (!(outcomes instanceof Refusal)) {
      return this.count(traders.map(([entry], index) => [entry, outcomes[index] as Outcome]));
    }
    const blamed = outcomes.problems.flatMap((problem): [Entry, Refusal][] => {
      const [entry] = traders[problem.index ?? -1] ?? [];
      return entry ? [[entry, new Refusal(outcomes.status, [problem])]] : [];
    });
    await this.check(blamed.length > 0 ? blamed : likelyDuplicates(traders));
  }

  private async count(results: [Entry, Outcome][]): Promise<void> {
    await this.check(results);
    for (const [{ row, target, input }, outcome] of results) {
      if (outcome instanceof Refusal) continue;
      const counted = !target ? "created" : outcome.isChanged ? "updated" : "unchanged";
      this.tally[counted] += 1;
      this.helpers.matcher.remember(outcome.id, row);
      if (target?.record && (outcome.isChanged || row.waiting.size > 0)) {
        const keys = [...Object.keys(input.values), ...[...row.waiting.keys()].map(({ key = "" }) => key)];
        this.helpers.changeList?.note(row.number, target.record, keys, input.values);
      }
      if (row.waiting.size > 0) {
        const waiting = this.columns.map((column) => row.waiting.get(column) ?? null);
        this.unfinished.push({ number: row.number, id: outcome.id, counted, waiting });
      }
    }
  }

  /** Saves the references that were waiting for later rows. */
  private async complete(batch: Unfinished[]): Promise<void> {
    const rows = batch.map((unfinished) => this.resume(unfinished));
    await this.helpers.reader.lookUp(rows, { mayWait: false });
    for (const { problems } of rows) this.report(problems);
    const entries = rows.map((row, index) => ({
      row,
      input: this.inputFor(row, { id: String(batch[index]?.id) }),
    }));
    const outcomes = await this.save(entries);
    await this.check(entries.map((entry, index) => [entry, outcomes[index] as Outcome]));
    for (const [index, outcome] of outcomes.entries()) {
      if (outcome instanceof Refusal || !outcome.isChanged || batch[index]?.counted !== "unchanged") continue;
      this.tally.unchanged -= 1;
      this.tally.updated += 1;
    }
  }

  private resume({ number, waiting }: Unfinished): ReadRow {
    const row: ReadRow = { number, values: new Map(), waiting: new Map(), problems: [] };
    for (const [index, column] of this.columns.entries()) {
      const recordNames = waiting[index];
      if (recordNames) row.waiting.set(column, recordNames);
    }
    return row;
  }

  /** Reports the refusals, and the saved records that the actor may not import. */
  private async check(results: [Entry, Outcome][]): Promise<void> {
    const { context, model } = this;
    const ids = results.flatMap(([, outcome]) => (outcome instanceof Refusal ? [] : outcome.id));
    const permits = await permitsFor(context, model, ids);
    const columnOf = ({ path }: Problem): string | undefined =>
      this.columns.find(({ key }) => key === path)?.name;
    for (const [{ row }, outcome] of results) {
      const { number, problems: known } = row;
      if (outcome instanceof Refusal) {
        // An unreadable cell was left out and has been reported already, so its absence is not another problem.
        const fresh = outcome.problems.filter(({ path }) => !known.some((problem) => problem.path === path));
        this.report(
          fresh.map((problem) => ({ ...problem, index: undefined, row: number, column: columnOf(problem) })),
          outcome.status === 403,
        );
      } else if (!this.helpers.isTyped && permits.get(outcome.id)?.may("import") === false) {
        const params = { action: "import", model: named(model) };
        this.report([{ path: "", code: "out_of_scope", row: number, params }], true);
      }
    }
  }

  private report(problems: Problem[], isForbidden = false): void {
    this.problems.push(...problems);
    this.isForbidden &&= isForbidden || problems.length === 0;
  }
}

import { type Sql, sql } from "../db/sql";
import type { Converted } from "../fields/convert";
import { attach } from "../files/registry";
import { dependenciesOf } from "../formula/dependencies";
import { Formulas } from "../formula/formulas";
import { named } from "../i18n/text";
import { sameJson } from "../json";
import type { Catalog } from "../models/catalog";
import { type Field, isStored, isWritableType } from "../models/definitions";
import { idParts } from "../models/tables";
import { aboutRecords, type Problem, quotable } from "../problems";
import type { Context } from "../query/context";
import { Projection, type Reader, type Row } from "../query/projection";
import { linksTo, SAMPLE_SIZE } from "../query/sample";
import { Select } from "../query/select";
import { store } from "../store";
import { skipNumbers } from "../store/counters";
import { idType } from "../store/ids";
import { pathOf } from "./blueprint";
import type { Conversion } from "./conversions";
import { convertValues, textOf, written } from "./convert-values";
import type { Step } from "./steps";

const BATCH = 2_000;

/** One version of a record, with what each of the two slots holds. */
interface Cell {
  id: string;
  version: number;
  since: string;
  source: unknown;
  sourceText: string | null;
  target: unknown;
  targetText: string | null;
}

/** Runs one batch, in a context in which the definitions are still those before the change. */
export type Runner = <Result>(work: (context: Context) => Promise<Result>) => Promise<Result>;

export interface Pass {
  writes: boolean;
  /** Looks only at what has been written since this moment. */
  since?: string;
}

/** Takes one field through a conversion: the records, and also their old versions and those in the trash. */
export class Converter {
  /** The values of current records that do not convert, by id. */
  readonly losses = new Map<string, string>();
  /** Whether any version, however old, has a value that cannot stay as it is. */
  hasMisfit = false;
  private withValue = 0;
  private readonly from: Field;
  /** A lookup or a total changes with no write to its record, so catching up has to read them all again. */
  private readonly readsOthers: boolean;

  constructor(
    readonly conversion: Conversion,
    before: Catalog,
    private readonly after: Catalog,
  ) {
    const { model, from } = conversion;
    this.from = Formulas.of(before).asTyped(from);
    const found = from.formulas.formula && dependenciesOf(before, Formulas.of(before).value(model, from));
    this.readsOthers = !!found && (found.hasAggregate || found.reads.some(({ path }) => path.length > 0));
  }

  /** Whether the field goes on reading the slot that it has. */
  get staysPut(): boolean {
    return this.conversion.to.slot === this.conversion.from.slot;
  }

  /** Yields the size of each batch when it is done. */
  async *pass(run: Runner, asked: Pass): AsyncGenerator<number> {
    const pass = this.readsOthers ? { ...asked, since: undefined } : asked;
    if (!pass.since) {
      this.withValue = 0;
      this.losses.clear();
    }
    // Old versions first: one that ended since `since` takes its loss away, and its successor may bring one back.
    for (const isOld of [true, false]) {
      let cells: Cell[] = [];
      do {
        const last = cells.at(-1);
        cells = await run(async (context) => {
          const batch = await this.read(context, isOld, last, pass.since);
          await this.settle(context, batch, isOld, pass);
          return batch;
        });
        yield cells.length;
      } while (cells.length === BATCH);
    }
  }

  async step(context: Context): Promise<Step> {
    const { model, to } = this.conversion;
    const links = await linksTo(context, model, [...this.losses.keys()].slice(0, SAMPLE_SIZE));
    return {
      action: "convertField",
      model: this.after.ownerOf(to).key,
      field: to.key,
      converted: Math.max(this.withValue - this.losses.size, 0),
      lost: this.losses.size,
      losses: [...links.values()].map((link) => ({ ...link, value: this.losses.get(link.id) ?? "" })),
    };
  }

  async problems(context: Context): Promise<Problem[]> {
    const { to, cause } = this.conversion;
    const { lost: count = 0, losses: records = [] } = await this.step(context);
    const code =
      cause === "type"
        ? "values_do_not_convert"
        : cause === "options"
          ? "option_has_records"
          : "records_do_not_fit";
    const params = { field: named(to), ...aboutRecords({ count, records }) };
    return count > 0 ? [{ path: pathOf(this.after.ownerOf(to), to, cause), code, params, records }] : [];
  }

  private async read(
    before: Context,
    isOld: boolean,
    last: Cell | undefined,
    since: string | undefined,
  ): Promise<Cell[]> {
    const { model, from, to, leftAt } = this.conversion;
    const context = { ...before, withTrash: from.type === "reference" || to.type === "reference" };
    const select = new Select(context, model, isOld ? store.oldVersions(model) : store.relation(model));
    const { alias } = select.source;
    const projection = new Projection(before.catalog, select);
    const updatedAt = store.stamp("_updated_at", alias);
    const readStamps = [select.id, sql`${alias}.version`, sql`fieldhouse.datetime_text(${updatedAt})`].map(
      (stamp) => projection.text(stamp),
    );
    const readSource = projection.value(Formulas.of(before.catalog).value(model, from));
    const readTarget =
      leftAt || (isStored(to) && !this.staysPut)
        ? this.targetReader(projection.under(this.after))
        : () => null;
    const [sourceText, targetText] = [
      projection.text(store.unconverted(from, alias)),
      projection.text(store.unconverted(to, alias)),
    ];
    const order: Sql = isOld ? sql`${select.id}, ${alias}.version` : select.id;
    const lastId = sql`${last?.id}::text::${idType(idParts(model))}`;
    const position = isOld ? sql`${lastId}, ${String(last?.version)}::bigint` : lastId;
    const isNext = last ? sql`(${order}) > (${position})` : sql`true`;
    const isWanted = since
      ? sql`${isOld ? sql`${alias}.ended_at` : updatedAt} >= ${since}::timestamptz`
      : sql`true`;
    const rows = await before.db.$queryRaw<Row[]>`
      SELECT ${projection.columns} FROM ${select.from}
      WHERE ${isNext} AND ${isWanted} ORDER BY ${order} LIMIT ${BATCH}`;
    return rows.map((row) => {
      const [id = "", version, began = ""] = readStamps.map((read) => String(read(row)));
      const slots = {
        source: readSource(row),
        sourceText: sourceText(row),
        target: readTarget(row),
        targetText: targetText(row),
      };
      return { id, version: Number(version), since: began, ...slots };
    });
  }

  /** A reference may be to a model that is not there yet, so one in a new slot is not followed. */
  private targetReader(projection: Projection): Reader<unknown> {
    const { to, leftAt } = this.conversion;
    const value = Formulas.of(this.after).value(this.after.ownerOf(to), to);
    if (leftAt || to.type !== "reference") return projection.value(value);
    const readId = projection.bare(value);
    return (row) => readId(row) && { id: readId(row) };
  }

  private async settle(
    context: Context,
    cells: Cell[],
    isOld: boolean,
    { writes, since }: Pass,
  ): Promise<void> {
    const { model, to } = this.conversion;
    const results = await this.outcomes(context, cells);
    const changed = cells.flatMap((cell, index) => {
      const { value = null, isLost = false } = results[index] ?? {};
      const text = isLost ? textOf(this.from, cell.source) : null;
      // A new type may take a value only in another form, as `email` does one with a space before it.
      this.hasMisfit ||= isLost || (to.type !== this.from.type && !sameJson(value, cell.source));
      if (since || !isOld) this.losses.delete(cell.id);
      if (text !== null && !isOld) this.losses.set(cell.id, quotable(text));
      if (!since && !isOld && cell.source !== null) this.withValue += 1;
      const unconverted = value === null ? (text ?? cell.sourceText) : null;
      const isThere = sameJson(value, written(to, cell.target)) && unconverted === cell.targetText;
      return isThere ? [] : { id: cell.id, version: cell.version, isOld, value, unconverted };
    });
    if (writes && !this.staysPut && isStored(to) && changed.length > 0) {
      await store.fillSlot(context.db, model, to, changed);
      if (to.type === "file") await attach(context.db, model, to, changed);
    }
    if (writes && to.type === "sequence") {
      await skipNumbers(
        context.db,
        to,
        results.map(({ value }) => value),
      );
    }
  }

  private async outcomes(context: Context, cells: Cell[]): Promise<Converted[]> {
    const { from, to, leftAt } = this.conversion;
    const sources = cells.map(({ source }) => source);
    // What was a sequence number can be any text that has been typed in its place.
    const into: Field = leftAt && isStored(to) && !isWritableType(to) ? { ...to, type: "text" } : to;
    const converted = await convertValues(context, this.from, into, sources);
    if (!leftAt) return converted;

    const [typed, targets] = [Formulas.of(this.after).asTyped(to), cells.map(({ target }) => target)];
    const forwards = await convertValues(context, typed, from, targets);
    const refitted = isStored(to) ? await convertValues(context, into, into, targets) : [];
    return cells.map((cell, index) => {
      const [forward, exact = { value: null, isLost: false }] = [forwards[index], refitted[index]];
      const wasEmptied = forward?.isLost === true && forward.value === null;
      const isUnedited =
        cell.since < leftAt ||
        from.formulas.formula !== undefined ||
        (sameJson(forward?.value, written(from, cell.source)) &&
          wasEmptied === (cell.sourceText !== null && cell.targetText === null));
      return (isUnedited && !exact.isLost ? exact : converted[index]) ?? exact;
    });
  }
}

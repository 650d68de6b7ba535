import { fieldTypes } from "../../fields";
import type { Converted } from "../../fields/convert";
import { kindOf } from "../../fields/traits";
import { type Convention, conventionsFor, writtenKind } from "../../fields/written/conventions";
import { attach } from "../../files/registry";
import { dependenciesOf } from "../../formula/dependencies";
import { Formulas } from "../../formula/formulas";
import type { Locale } from "../../i18n/locale";
import { named } from "../../i18n/text";
import { sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { type Field, isStored, isWritableType } from "../../models/definitions";
import { aboutRecords, type Problem, quotable, type RecordLink } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById, SAMPLE_SIZE } from "../../query/sample";
import { store } from "../../store";
import { skipNumbers } from "../../store/counters";
import { pathOf } from "../blueprint";
import { BATCH, type Cell, readCells } from "./cells";
import { ConventionChoice } from "./convention";
import { withPastLinks, writeLinks } from "./links";
import { beforeAndAfter } from "./samples";
import { type Conversion, isRetyped, sourceOf } from "./conversions";
import { convertValues, textOf, written } from "./values";
import type { Sample, Step } from "../plan/steps";
import { fieldById } from "../subtypes/families";

/** Runs one batch, in a context in which the definitions are still those before the change. */
export type Runner = <Result>(work: (context: Context) => Promise<Result>) => Promise<Result>;

export interface Pass {
  writes: boolean;
  /** Looks only at what has been written since this moment. */
  since?: string;
  /** Leaves out the old versions, which no rule reads. */
  currentOnly?: boolean;
}

type Shown = Pick<Sample, "before" | "after">;

/** Takes one field through a conversion: the records, and also their old versions and those in the trash. */
export class Converter {
  /** Whether any version, however old, has a value that cannot stay as it is. */
  hasMisfit = false;
  /** The values of current records that do not convert, and a few that do, by id. */
  private readonly losses = new Map<string, Shown & { value: string }>();
  private readonly samples = new Map<string, Shown>();
  private withValue = 0;
  private readonly from: Field;
  /** A lookup, a total or a list of links changes with no write to its record, so catching up has to read them all again. */
  private readonly readsOthers: boolean;
  private readonly choice?: ConventionChoice;

  constructor(
    readonly conversion: Conversion,
    before: Catalog,
    private readonly after: Catalog,
    private readonly options: { reader: Locale; locale?: string },
  ) {
    const { model, from, to } = conversion;
    this.from = Formulas.of(before).asTyped(sourceOf(conversion));
    const found = from.formulas.formula && dependenciesOf(before, Formulas.of(before).value(model, from));
    const hasLookup = found && (found.hasAggregate || found.reads.some(({ path }) => path.length > 0));
    this.readsOthers = from.type === "references" || Boolean(hasLookup);
    const isText = fieldTypes[this.from.type].prose || this.from.settings.to !== undefined;
    if (isText && writtenKind(to)) this.choice = new ConventionChoice(to, options.locale);
  }

  /** Whether the field keeps its slot. */
  get staysPut(): boolean {
    return this.conversion.to.slot === this.conversion.from.slot;
  }

  /** Whether the values go to another field than they come from. */
  get isMerge(): boolean {
    return this.conversion.to.id !== this.conversion.from.id;
  }

  /** Links and another field's slot may not exist until the switch, and are written only then. */
  get canWriteAhead(): boolean {
    return !this.staysPut && !this.isMerge && this.conversion.to.type !== "references";
  }

  /** Finds out how texts that become numbers or dates are written. It comes before any pass. */
  async study(run: Runner): Promise<void> {
    for await (const cells of this.choice ? this.batches(run, false) : []) {
      for (const { source } of cells) if (source !== null) this.choice?.see(textOf(this.from, source));
    }
  }

  /** Yields the size of each batch when it is done. */
  async *pass(run: Runner, asked: Pass): AsyncGenerator<number> {
    const pass = this.readsOthers ? { ...asked, since: undefined } : asked;
    if (!pass.since) {
      this.withValue = 0;
      this.losses.clear();
      this.samples.clear();
    }
    // Old versions first: one that ended since `since` takes its loss away, and its successor may bring one back.
    for (const isOld of pass.currentOnly ? [false] : [true, false]) {
      const settle = (context: Context, cells: Cell[]): Promise<void> =>
        this.settle(context, cells, isOld, pass);
      for await (const cells of this.batches(run, isOld, pass.since, settle)) yield cells.length;
    }
  }

  async step(context: Context): Promise<Step> {
    const { model, to } = this.conversion;
    const linked = async <Item>(items: Map<string, Item>): Promise<(RecordLink & Item)[]> => {
      const first = [...items].slice(0, SAMPLE_SIZE);
      const links = await recordLinksById(
        context,
        model,
        first.map(([id]) => id),
      );
      return first.flatMap(([id, item]) => {
        const link = links.get(id);
        return link ? { ...link, ...item } : [];
      });
    };
    return {
      action: "convertField",
      model: this.after.modelById(this.isMerge ? model.id : this.after.ownerOf(to).id).key,
      field: to.key,
      types: { from: this.conversion.from.type, to: to.type },
      converted: Math.max(this.withValue - this.losses.size, 0),
      lost: this.losses.size,
      losses: await linked(this.losses),
      samples: await linked(this.samples),
    };
  }

  /** What the user must say before the values can be converted. */
  get questions(): Problem[] {
    return this.choice?.problems(this.path) ?? [];
  }

  async lossProblems(context: Context): Promise<Problem[]> {
    const { to, cause } = this.conversion;
    if (this.losses.size === 0) return [];
    const { lost: count = 0, losses: records = [] } = await this.step(context);
    const code =
      cause === "type"
        ? "values_do_not_convert"
        : cause === "options"
          ? "option_has_records"
          : "records_do_not_fit";
    return [
      { path: this.path, code, params: { field: named(to), ...aboutRecords({ count, records }) }, records },
    ];
  }

  private get path(): string {
    const { to, cause } = this.conversion;
    return pathOf(this.after.ownerOf(to), to, cause);
  }

  /** `work` is done with each batch in the transaction that reads it. */
  private async *batches(
    run: Runner,
    isOld: boolean,
    since?: string,
    work?: (context: Context, cells: Cell[]) => Promise<void>,
  ): AsyncGenerator<Cell[]> {
    let cells: Cell[] = [];
    for (let isLast = false; !isLast;) {
      const last = cells.at(-1);
      ({ cells, isLast } = await run(async (context) => {
        const read = await readCells(context, this.after, this.conversion, { isOld, last, since });
        const link = isOld && read.cells.length > 0 && context.catalog.linkOf(this.conversion.from);
        const batch = link ? await withPastLinks(context, link, read.cells) : read.cells;
        await work?.(context, batch);
        return { ...read, cells: batch };
      }));
      yield cells;
    }
  }

  private async settle(
    context: Context,
    cells: Cell[],
    isOld: boolean,
    { writes, since }: Pass,
  ): Promise<void> {
    const { model, to } = this.conversion;
    const results = await this.outcomes(context, cells, isOld);
    const changed = cells.flatMap((cell, index) => {
      const { value = null, isLost = false } = results[index] ?? {};
      const text = isLost ? textOf(this.from, cell.source) : null;
      // A new type may take a value only in another form, as `email` does one with a space before it.
      this.hasMisfit ||= isLost || (isRetyped(this.from, to) && !sameJson(value, cell.source));
      if (since || !isOld) this.losses.delete(cell.id);
      if (!isOld && cell.source !== null) this.note(cell, value, text);
      if (!since && !isOld && cell.source !== null) this.withValue += 1;
      const unconverted = value === null ? (text ?? cell.sourceText) : null;
      const isThere = sameJson(value, written(to, cell.target)) && unconverted === cell.targetText;
      return isThere ? [] : { ...cell, isOld, value, unconverted };
    });
    if (!writes || this.staysPut) return;
    if (to.type === "references") await this.relink(context, cells, results);
    // Beside links, a slot only keeps the text that did not convert.
    const filled = isStored(to)
      ? changed
      : changed.filter(({ unconverted }) => unconverted && to.type === "references");
    if (filled.length > 0) await store.fillSlot(context.db, model, to, filled);
    if (kindOf(to.type) === "file") await attach(context.db, model, to, changed);
    if (fieldTypes[to.type].autoFill === "counter") {
      await skipNumbers(
        context.db,
        to,
        results.map(({ value }) => value),
      );
    }
  }

  /** `text` is given for a value that is lost. Only the first batch is put into words, since a plan shows few. */
  private note({ id, source }: Cell, value: unknown, text: string | null): void {
    const { samples, losses, conversion, from, options } = this;
    const show = (): Shown => beforeAndAfter({ from, to: conversion.to }, source, value, options.reader);
    if (text !== null) {
      samples.delete(id);
      losses.set(id, {
        value: quotable(text),
        ...(losses.size < BATCH ? show() : { before: quotable(text) }),
      });
    } else if (samples.size < SAMPLE_SIZE && this.withValue < BATCH) {
      const shown = show();
      if (![...samples.values()].some(({ before }) => before === shown.before)) samples.set(id, shown);
    }
  }

  private async relink(context: Context, cells: Cell[], results: Converted[]): Promise<void> {
    const { model, from, to, leftAt } = this.conversion;
    const link = this.after.linkOf(to);
    if (!link?.model.isLink) return;
    // Restored links keep their own history, and lack only the records that were deleted in the meantime.
    const isWanted = ({ until, deletion }: Cell): boolean =>
      !leftAt || !until || Boolean(deletion && until >= leftAt);
    const linked = cells.map((cell, index) => ({
      ...cell,
      targets: (results[index]?.value ?? []) as string[],
    }));
    await writeLinks({ ...context, catalog: this.after }, link, linked.filter(isWanted), {
      replace: Boolean(leftAt),
    });
    // The parent's links stay when a subtype gets its own back, and must not start at records that leave.
    const isLeft = this.isMerge && !fieldById(this.after.findModel(model.id), from.id);
    const staying = isLeft && this.after.findField(from.id) && context.catalog.linkOf(from);
    const unlinked = cells.map((cell) => ({ ...cell, targets: [] }));
    if (staying) await writeLinks(context, staying, unlinked, { replace: true });
  }

  private async outcomes(context: Context, cells: Cell[], isOld: boolean): Promise<Converted[]> {
    const { to, leftAt } = this.conversion;
    // A sequence keeps any text as a number that it has given.
    const into: Field = isStored(to) && !isWritableType(to) ? { ...to, type: "text" } : to;
    const sources = cells.map(({ source }) => source);
    const converted = await convertValues(
      context,
      this.after,
      [this.from, into],
      sources,
      this.choice?.convention,
    );
    const former = leftAt ? await this.formerValues(context, cells, into, leftAt) : [];
    return converted.map((result, index) => {
      const source = sources[index];
      if (!isOld && !former[index] && source !== null) this.choice?.use(textOf(this.from, source));
      return former[index] ?? result;
    });
  }

  /** For an undo: the exact old value of each cell that has not been edited since it was converted. */
  private async formerValues(
    context: Context,
    cells: Cell[],
    into: Field,
    leftAt: string,
  ): Promise<(Converted | undefined)[]> {
    const [from, { to }] = [sourceOf(this.conversion), this.conversion];
    const [typed, targets] = [Formulas.of(this.after).asTyped(to), cells.map(({ target }) => target)];
    const convert = (fields: [Field, Field], convention?: Convention): Promise<Converted[]> =>
      convertValues(context, this.after, fields, targets, convention);
    // Which convention the text was read by is not kept, so either will do.
    const forwards: Converted[][] = [];
    for (const convention of conventionsFor(from)) forwards.push(await convert([typed, from], convention));
    const refitted = to.formulas.formula ? [] : await convert([into, into]);
    return cells.map((cell, index) => {
      const exact = refitted[index] ?? { value: null, isLost: false };
      const isFromTarget = ({ value, isLost }: Converted = exact): boolean =>
        sameJson(value, written(from, cell.source)) &&
        (isLost && value === null) === (cell.sourceText !== null && cell.targetText === null);
      const isUnwritten =
        !this.isMerge && (from.formulas.formula || (cell.since !== null && cell.since < leftAt));
      const isUnedited = isUnwritten || forwards.some((results) => isFromTarget(results[index]));
      return isUnedited && !exact.isLost ? exact : undefined;
    });
  }
}

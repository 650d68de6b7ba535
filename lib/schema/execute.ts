import type { Actor } from "../access/actor";
import { database, type Db } from "../db/client";
import type { LongWork } from "../db/locks/long-work";
import { retryWhileLocked } from "../db/locks/waits";
import { separateTransaction, transaction } from "../db/transaction";
import { type Locale, localeFor } from "../i18n/locale";
import type { Catalog } from "../models/catalog";
import { isStored, type Model } from "../models/definitions";
import { type Problem, Refusal, refuseIfAny } from "../problems";
import type { Context } from "../query/context";
import { rethrowTableError } from "../records/adopted/errors";
import { settings } from "../settings";
import { store } from "../store";
import { holdModels, oldestWriteTime } from "../store/definitions";
import { asksRecords } from "./check/records";
import { commitChange } from "./commit";
import { fillsBetween } from "./convert/fill";
import { conversionsBetween } from "./convert/conversions";
import { Converter, type Runner } from "./convert/converter";
import { affectedModels, holdForChange, waitForLongWork } from "./locks";
import type { Plan } from "./plan";
import type { Step } from "./plan/steps";

/** The definitions or the records changed after the plan was made, so it must be made again. */
export class StalePlan extends Error {}

export async function retryIfStale<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof StalePlan)) return rethrowTableError(error);
    }
  }
}

async function drain(batches: AsyncGenerator<number>): Promise<void> {
  while (!(await batches.next()).done);
}

export interface ExecuteOptions {
  dryRun?: boolean;
  allowLoss?: boolean;
  /** How texts that become numbers or dates are written, where they do not show it. */
  locale?: string;
  /** Whom the samples of values are written for. */
  reader?: Locale;
}

interface CommitHooks {
  alongside?(db: Db): Promise<unknown>;
  /** Called again and again while the change waits. */
  onWait?(work: LongWork): unknown;
}

/**
 * A planned change on its way in. Values are converted in batches beside live writes, into slots that nothing
 * reads yet. Only what was written meanwhile, and the switch itself, keep writers waiting.
 */
export class PlanExecutor {
  /** The models whose saves must wait for the switch. */
  readonly affected: Model[];
  private readonly converters: Converter[];
  private beganAt?: string;
  /** Those whose values have been written beside live writes. */
  private writtenAhead: Converter[] = [];

  constructor(
    private readonly actor: Actor,
    private readonly before: Catalog,
    private readonly plan: Plan & { undoes?: number; undoneAt?: string },
    private readonly options: ExecuteOptions,
  ) {
    const { locale, reader = localeFor([], settings().language, before.timeZone) } = options;
    this.affected = affectedModels(before, plan.after);
    this.converters = conversionsBetween(before, plan.after, plan.undoneAt).map(
      (conversion) => new Converter(conversion, before, plan.after, { locale, reader }),
    );
  }

  /** Reads every value, and refuses if some would be lost without `allowLoss`. Returns the number of rows to rewrite. */
  async survey(): Promise<number> {
    if (this.converters.length === 0) return 0;
    // Every write that the batches miss has a later timestamp.
    this.beganAt = await oldestWriteTime(database());
    let rows = 0;
    for (const converter of this.converters) {
      await converter.study(this.besideSaves);
      let read = 0;
      for await (const size of converter.pass(this.besideSaves, { writes: false })) read += size;
      if (converter.hasMisfit || !converter.staysPut) rows += read;
    }
    await this.besideSaves((context) => this.refuseUnsettled(context));
    return rows;
  }

  /** Gives new slots, by field id, to the fields that need them. Those of an earlier try are taken up again. */
  async takeSlots(db: Db, taken: Record<number, number> = {}): Promise<Record<number, number>> {
    const slots: Record<number, number> = {};
    for (const { conversion, hasMisfit, staysPut, isMerge } of this.converters) {
      const { to, leftAt } = conversion;
      if (leftAt || isMerge || !isStored(to) || (staysPut && !hasMisfit)) continue;
      to.slot = slots[to.id] = taken[to.id] ?? (await store.reserveSlot(db));
      delete to.initial;
    }
    return slots;
  }

  /** Yields the size of each batch when it is stored. */
  async *convert(converters = this.converters): AsyncGenerator<number> {
    this.writtenAhead = converters.filter(({ canWriteAhead }) => canWriteAhead);
    for (const converter of this.writtenAhead) {
      yield* converter.pass(this.besideSaves, { writes: true, currentOnly: this.options.dryRun });
    }
  }

  /** Makes the switch, once no import or bulk change is in its way. `alongside` runs in the same transaction. */
  commit({ alongside, onWait }: CommitHooks = {}): Promise<Step[]> {
    return retryWhileLocked(async (failures) => {
      if (await waitForLongWork(this.before, this.affected, onWait)) await this.catchUpBesideSaves();
      return transaction(async (db) => {
        const steps = await this.switchOver(
          this.contextIn(db, await holdForChange(db, this.affected, failures)),
        );
        await alongside?.(db);
        return steps;
      });
    });
  }

  /**
   * A dry run. Where a rule must see the new values, it converts them and takes that back. Those of a large model go
   * beside live writes into their spare slots, which are cleared afterwards, so that saves need not wait for them.
   */
  async dryRun(context: Context, { isLarge }: { isLarge: boolean }): Promise<Step[]> {
    const haveSpareSlots = this.converters.filter(
      ({ conversion }) => !conversion.leftAt && !conversion.model.table,
    );
    try {
      if (isLarge && this.needsValues(context)) await drain(this.convert(haveSpareSlots));
      return await this.besideSaves((held) => this.switchOver(held));
    } catch (error) {
      if (!(error instanceof Refusal) || this.options.allowLoss) throw error;
      // The real run would not get past these.
      throw new Refusal(error.status, [...(await this.lossProblems(context)), ...error.problems]);
    } finally {
      for (const { model, to } of this.writtenAhead.map(({ conversion }) => conversion)) {
        await store.clearSlot(context.db, model, to);
      }
    }
  }

  private switchOver(context: Context): Promise<Step[]> {
    return commitChange(context, {
      ...this.plan,
      ...this.options,
      conversions: this.converters.map(({ conversion }) => conversion),
      finishConversions: () => this.catchUp(context),
    });
  }

  /** An import can leave much to convert, which would otherwise be done while saves wait. */
  private async catchUpBesideSaves(): Promise<void> {
    const [since, now] = [this.beganAt, await oldestWriteTime(database())];
    for (const converter of this.converters.filter((one) => this.isConverted(one))) {
      await drain(converter.pass(this.besideSaves, { writes: true, since }));
    }
    this.beganAt = now;
  }

  /** Whether only what has been written since `beganAt` is left to do. */
  private isConverted(converter: Converter): boolean {
    return converter.staysPut || this.writtenAhead.includes(converter);
  }

  /** Whether anything after the conversions reads what they wrote. */
  private needsValues(before: Context): boolean {
    const { after, undoes } = this.plan;
    const fills = fillsBetween(before.catalog, after);
    return undoes !== undefined || fills.length > 0 || asksRecords(before, { ...before, catalog: after });
  }

  private async catchUp(context: Context): Promise<Step[]> {
    const { dryRun } = this.options;
    const mustWrite = this.converters.length > 0 && (!dryRun || this.needsValues(context));
    for (const converter of mustWrite ? this.converters : []) {
      // An old slot differs only where a record has been written since it was left.
      const since = this.isConverted(converter)
        ? this.beganAt
        : dryRun && converter.canWriteAhead
          ? converter.conversion.leftAt
          : undefined;
      await drain(converter.pass((work) => work(context), { writes: true, since, currentOnly: dryRun }));
      // The survey found that no value had to move, but one that was written since does.
      if (converter.staysPut && converter.hasMisfit) throw new StalePlan();
    }
    await this.refuseUnsettled(context);
    const steps: Step[] = [];
    for (const converter of this.converters) steps.push(await converter.step(context));
    return steps.filter(({ converted, lost }) => converted || lost);
  }

  /** A dry run lists the losses, so that they can be accepted. */
  private async refuseUnsettled(context: Context): Promise<void> {
    refuseIfAny(
      422,
      this.converters.flatMap(({ questions }) => questions),
    );
    if (!this.options.allowLoss && !this.options.dryRun) refuseIfAny(422, await this.lossProblems(context));
  }

  private async lossProblems(context: Context): Promise<Problem[]> {
    return (await Promise.all(this.converters.map((converter) => converter.lossProblems(context)))).flat();
  }

  /** Runs a batch or a dry run, with the locks of a save. It commits at once, whatever the request. */
  private readonly besideSaves: Runner = (work) => {
    const keys = this.affected.map(({ key }) => key).sort();
    return retryWhileLocked(() =>
      separateTransaction(async (db) => work(this.contextIn(db, await holdModels(db, keys)))),
    );
  };

  private contextIn(db: Db, { version }: Catalog): Context {
    if (version !== this.before.version) throw new StalePlan();
    return { db, actor: this.actor, catalog: this.before };
  }
}

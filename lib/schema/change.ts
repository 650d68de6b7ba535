import type { Actor } from "../access/actor";
import type { Db } from "../db/client";
import { separateTransaction, transaction } from "../db/transaction";
import type { Catalog } from "../models/catalog";
import { isStored } from "../models/definitions";
import { refuseIfAny } from "../problems";
import type { Context } from "../query/context";
import { explainTrouble } from "../records/table-trouble";
import { store } from "../store";
import { holdCatalog } from "../store/definitions";
import { databaseTime } from "../store/operation";
import { commitChange } from "./commit";
import { conversionsBetween } from "./conversions";
import { Converter, type Pass, type Runner } from "./converter";
import type { Plan } from "./plan";
import type { Step } from "./steps";

/** What the change was planned for is no longer so, and it must be planned again. */
export class Overtaken extends Error {}

export async function untilNotOvertaken<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Overtaken)) return explainTrouble(error);
    }
  }
}

export interface ChangeOptions {
  dryRun?: boolean;
  allowLoss?: boolean;
}

/**
 * A planned change on its way in. Values are converted in batches beside live writes, into slots that nothing
 * reads yet. Only what was written meanwhile, and the switch itself, keep writers waiting.
 */
export class Change {
  private readonly converters: Converter[];
  private beganAt?: string;

  constructor(
    private readonly actor: Actor,
    private readonly before: Catalog,
    private readonly plan: Plan & { undoes?: number; undoneAt?: string },
    private readonly options: ChangeOptions,
  ) {
    this.converters = conversionsBetween(before, plan.after, plan.undoneAt).map(
      (conversion) => new Converter(conversion, before, plan.after),
    );
  }

  /** Reads every value, and refuses if some would be lost without leave. Gives the number of rows left to rewrite. */
  async survey(): Promise<number> {
    if (this.converters.length === 0) return 0;
    // Taken with no writer under way, so that all that the batches miss is later than it.
    this.beganAt = await this.holding(true)(({ db }) => databaseTime(db));
    let rows = 0;
    for (const converter of this.converters) {
      let read = 0;
      for await (const size of converter.pass(this.holding(false), { writes: false })) read += size;
      if (converter.hasMisfit || !converter.staysPut) rows += read;
    }
    if (!this.options.dryRun) await this.holding(false)((context) => this.refuseLosses(context));
    return rows;
  }

  /** Gives new slots, by field id, to the fields that need them. Those of an earlier try are taken up again. */
  async takeSlots(db: Db, taken: Record<number, number> = {}): Promise<Record<number, number>> {
    const slots: Record<number, number> = {};
    for (const { conversion, hasMisfit, staysPut } of this.converters) {
      const { to, leftAt } = conversion;
      if (leftAt || !isStored(to) || (staysPut && !hasMisfit)) continue;
      to.slot = slots[to.id] = taken[to.id] ?? (await store.reserveSlot(db));
      delete to.initial;
    }
    return slots;
  }

  /** Yields the size of each batch when it is stored. */
  async *convert(): AsyncGenerator<number> {
    for (const converter of this.converters.filter(({ staysPut }) => !staysPut)) {
      yield* converter.pass(this.holding(false), { writes: true });
    }
  }

  /** Makes the switch. `alongside` runs in the same transaction. */
  commit(alongside?: (db: Db) => Promise<unknown>): Promise<Step[]> {
    return this.holding(
      true,
      transaction,
    )(async (context) => {
      if (!this.options.dryRun) await this.catchUp(context, { writes: true, since: this.beganAt });
      const steps = [...this.plan.steps];
      for (const converter of this.converters) {
        const step = await converter.step(context);
        if (step.converted || step.lost) steps.push(step);
      }
      const conversions = this.converters.map(({ conversion }) => conversion);
      const done = await commitChange(context, { ...this.plan, ...this.options, steps, conversions });
      await alongside?.(context.db);
      return done;
    });
  }

  private async catchUp(context: Context, pass: Pass): Promise<void> {
    for (const converter of this.converters) {
      const batches = converter.pass((work) => work(context), pass);
      while (!(await batches.next()).done);
      // Every value fitted where it was, until this one came.
      if (converter.staysPut && converter.hasMisfit) throw new Overtaken();
    }
    await this.refuseLosses(context);
  }

  private async refuseLosses(context: Context): Promise<void> {
    if (this.options.allowLoss) return;
    const problems = await Promise.all(this.converters.map((converter) => converter.problems(context)));
    refuseIfAny(422, problems.flat());
  }

  /** Only the switch is the request's own transaction. The batches before it commit one by one. */
  private holding(alone: boolean, run = separateTransaction): Runner {
    return (work) =>
      run(async (db) => {
        const { version } = await holdCatalog(db, { alone });
        if (version !== this.before.version) throw new Overtaken();
        return work({ db, actor: this.actor, catalog: this.before });
      });
  }
}

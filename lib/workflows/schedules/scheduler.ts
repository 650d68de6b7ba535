import { setTimeout } from "node:timers/promises";
import { database } from "../../db/client";
import { isDatabaseUnreachable } from "../../db/errors";
import { isLockFailure } from "../../db/locks/waits";
import { transaction } from "../../db/transaction";
import { log } from "../../log";
import type { Catalog } from "../../models/catalog";
import { currentCatalog, DEFINITIONS, holdModels } from "../../store/definitions";
import { databaseTime } from "../../store/operation";
import { NEXT_WORK } from "./due";
import { hasSchedules, reconcileSchedules } from "./reconcile";
import { ScheduleRunner } from "./runner";

/** Each takes one connection. */
const TURNS_AT_ONCE = 2;

const PAUSE_AFTER_ERROR_MS = 30_000;

export type Clock = () => Promise<Date>;

/** Instances may disagree about the time, and formulas go by the database's. */
const databaseClock: Clock = async () => new Date(await databaseTime(database()));

interface Entry {
  id: number;
  runner: ScheduleRunner;
}

/** Runs the `at` and `every` automations. Those with work to do take turns, so a long one holds up no other. */
export class Scheduler {
  /** The ids of the schedules that are in line, in a turn, or pausing after an error. */
  private readonly active = new Set<number>();
  private readonly line: Entry[] = [];
  private readonly turns = new Set<Promise<void>>();
  /** The definitions that the schedules are known to agree with, and whether they leave none. */
  private seen?: { catalog: Catalog; isEmpty?: boolean };

  constructor(
    private readonly stopping: AbortSignal,
    private readonly clock: Clock = databaseClock,
  ) {}

  /** Starts whatever is due, and does not wait for it. */
  async poll(): Promise<void> {
    const catalog = await currentCatalog(database());
    if (this.seen?.catalog !== catalog && (await this.reconcile(catalog))) this.seen = { catalog };
    if (this.seen?.catalog !== catalog || this.seen.isEmpty) return;
    const now = (await this.clock()).toISOString();
    const schedules = await database().$queryRaw<{ id: number; automation: number | null; isDue: boolean }[]>`
      SELECT id, automation, (automation IS NULL OR ${NEXT_WORK} <= ${now}::timestamptz) IS TRUE AS "isDue"
      FROM fieldhouse.schedule ORDER BY id`;
    this.seen.isEmpty = schedules.length === 0;
    for (const { id, automation } of schedules.filter((one) => one.isDue && !this.active.has(one.id))) {
      this.active.add(id);
      this.line.push({ id, runner: new ScheduleRunner(id, automation) });
    }
    this.startTurns();
  }

  /** Waits until all that has been started is done. */
  async idle(): Promise<void> {
    while (this.turns.size > 0) await Promise.all(this.turns);
  }

  /** A change of definitions does this itself, but a change of the time zone and an upgrade do not. */
  private async reconcile(catalog: Catalog): Promise<boolean> {
    if (!hasSchedules(catalog)) return true;
    const now = await this.clock();
    try {
      await transaction(async (db) => reconcileSchedules(db, await holdModels(db, [DEFINITIONS]), now));
      return true;
    } catch (error) {
      if (isLockFailure(error)) return false;
      throw error;
    }
  }

  private startTurns(): void {
    if (this.stopping.aborted) return;
    for (const entry of this.line.splice(0, TURNS_AT_ONCE - this.turns.size)) {
      const turn = this.takeTurn(entry).finally(() => {
        this.turns.delete(turn);
        this.startTurns();
      });
      this.turns.add(turn);
    }
  }

  private async takeTurn(entry: Entry): Promise<void> {
    const release = (): boolean => this.active.delete(entry.id);
    try {
      if (await entry.runner.takeTurn(await this.clock())) this.line.push(entry);
      else release();
    } catch (error) {
      if (isDatabaseUnreachable(error)) return void release();
      log.error({ err: error, schedule: entry.id }, "A schedule could not run");
      void setTimeout(PAUSE_AFTER_ERROR_MS, undefined, { ref: false }).then(release);
    }
  }
}

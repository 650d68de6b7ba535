import { operator } from "../../access/actor";
import { database, type Db } from "../../db/client";
import { isLockFailure } from "../../db/locks/waits";
import { transaction } from "../../db/transaction";
import { timedAutomations } from "../../records/timers/moments";
import { currentCatalog, holdModels } from "../../store/definitions";
import { withAutomations } from "../automations";
import { checkedAutomation } from "../automations/checked";
import { unmuteIfCaughtUp } from "./due";
import { fire, TURN_MS } from "./fire";
import { scanPage } from "./scan";
import { takeDue } from "./timers";
import type { Turn } from "./turn";

const FIRST_BATCH = 20;
const LARGEST_BATCH = 1_000;
const CLEARED_AT_ONCE = 5_000;

/** Does one schedule's work, a turn at a time. Each turn commits with its progress. */
export class ScheduleRunner {
  private batchSize = FIRST_BATCH;

  /** `automation` is null once the schedule has ended. */
  constructor(
    private readonly id: number,
    private readonly automation: number | null,
  ) {}

  /** Says whether there was anything that it could do. */
  async takeTurn(now: Date): Promise<boolean> {
    try {
      if (this.automation === null) return await transaction((db) => this.clear(db));
      const key = (await currentCatalog(database())).automationById(this.automation)?.model.key;
      return await transaction(async (db) => {
        const turn = key !== undefined && (await this.begin(db, key, now));
        return turn ? this.work(turn) : false;
      });
    } catch (error) {
      if (isLockFailure(error)) return false;
      throw error;
    }
  }

  private async claim(db: Db): Promise<boolean> {
    const claimed = await db.$executeRaw`
      SELECT FROM fieldhouse.schedule WHERE id = ${this.id}::int AND automation IS NOT DISTINCT FROM ${this.automation}::int
      FOR UPDATE SKIP LOCKED`;
    return claimed > 0;
  }

  private async begin(db: Db, modelKey: string, now: Date): Promise<Turn | undefined> {
    const catalog = await holdModels(db, [modelKey]);
    const owned = catalog.automationById(this.automation);
    if (owned?.model.key !== modelKey || !(await this.claim(db))) return undefined;
    const checked = checkedAutomation(catalog, owned);
    // Its timers wait until its formulas have been mended.
    if (!checked.steps) return undefined;
    return {
      context: { db, catalog, actor: withAutomations(operator) },
      schedule: await db.schedule.findUniqueOrThrow({ where: { id: this.id } }),
      timed: timedAutomations(catalog).find(({ automation }) => automation === owned.automation),
      ...{ checked, now },
    };
  }

  private async work(turn: Turn): Promise<boolean> {
    const { schedule, timed, now } = turn;
    // A tick lists all its records before it runs any, so it never comes to those that its steps create.
    const isListing = !timed && schedule.cursor !== null;
    const due = isListing ? [] : await takeDue(turn, this.batchSize);
    if (due.length > 0) {
      const began = performance.now();
      await fire(turn, due);
      const fitting = Math.ceil((due.length * TURN_MS) / (performance.now() - began));
      this.batchSize = Math.min(Math.max(fitting, 1), 2 * this.batchSize, LARGEST_BATCH);
      return true;
    }
    if (schedule.mutedUntil) await unmuteIfCaughtUp(turn.context.db, this.id, now);
    if (!schedule.scanAt || schedule.scanAt > now) return false;
    await scanPage(turn);
    return true;
  }

  private async clear(db: Db): Promise<boolean> {
    if (!(await this.claim(db))) return false;
    const cleared = await db.$executeRaw`
      DELETE FROM fieldhouse.timer WHERE schedule = ${this.id}::int AND record = ANY (ARRAY(
        SELECT record FROM fieldhouse.timer WHERE schedule = ${this.id}::int ORDER BY record LIMIT ${CLEARED_AT_ONCE}))`;
    if (cleared < CLEARED_AT_ONCE) await db.schedule.delete({ where: { id: this.id } });
    return true;
  }
}

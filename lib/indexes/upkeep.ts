import { database, type Db } from "../db/client";
import { errorText, sqlState } from "../db/errors";
import { retryWhileLocked } from "../db/locks/waits";
import { transaction } from "../db/transaction";
import { enqueueOnce } from "../jobs/queue";
import type { RunningJob } from "../jobs/running";
import { log } from "../log";
import type { Catalog } from "../models/catalog";
import { DEFINITIONS, holdModels } from "../store/definitions";
import { analyze, createIndex, dropIndex, interruptUpkeep } from "../store/native/indexes";
import { type Plan, planIndexes, type Planned } from "./plan";
import { markRefused } from "./uses";

/** The job that builds and drops indexes beside live reads and writes. */

const BESIDE = { beside: true };

/** Cancelled for a change of definitions or a shutdown, or in a deadlock. */
const INTERRUPTED = /^(57014|40P01)$/;

// A server's own `statement_timeout` looks the same, and would cut every try short.
const MAX_INTERRUPTIONS = 10;

/** Errors caused by the index's expression or by the data, which a retry would meet again. */
const REFUSED = /^(22|42P17|54)/;

/** Queues the job if there is work for it. */
export async function scheduleUpkeep(db: Db, catalog: Catalog): Promise<void> {
  const { toBuild, toDrop } = await planIndexes(db, catalog);
  if (toBuild.length + toDrop.length > 0) await enqueueOnce(db, "indexes");
}

async function build({ index, need, built }: Planned): Promise<void> {
  const db = database();
  try {
    if (built) await dropIndex(db, index.name, BESIDE);
    await createIndex(db, index, BESIDE);
  } catch (error) {
    if (!need || !REFUSED.test(sqlState(error))) throw error;
    log.warn(
      { index: index.name, code: sqlState(error), reason: errorText(error) },
      "An index could not be built",
    );
    return markRefused(db, need, index.name);
  }
  await analyze(db, index);
}

/** It waits for a change of definitions that is under way. */
function currentPlan(): Promise<Plan> {
  return retryWhileLocked(() =>
    transaction(async (db) => planIndexes(db, await holdModels(db, [DEFINITIONS]))),
  );
}

async function takeStep(
  { toDrop: [unwanted], toBuild: [missing] }: Plan,
  stopping?: AbortSignal,
): Promise<void> {
  const table = unwanted?.table ?? missing?.index.table ?? "";
  const interrupt = (): void => void interruptUpkeep(database(), table).catch(() => undefined);
  stopping?.addEventListener("abort", interrupt);
  try {
    if (unwanted) await dropIndex(database(), unwanted.name, BESIDE);
    else if (missing) await build(missing);
  } finally {
    stopping?.removeEventListener("abort", interrupt);
  }
}

/** Plans again after each step, since a build is long and the definitions may have moved on. */
export async function keepIndexes(
  { report }: Pick<RunningJob, "report">,
  stopping?: AbortSignal,
): Promise<void> {
  let [done, interruptions] = [0, 0];
  for (;;) {
    const plan = await currentPlan();
    const left = plan.toDrop.length + plan.toBuild.length;
    if (left === 0) return;
    await report(done / (done + left));
    try {
      await takeStep(plan, stopping);
      [done, interruptions] = [done + 1, 0];
    } catch (error) {
      if (!INTERRUPTED.test(sqlState(error)) || (interruptions += 1) > MAX_INTERRUPTIONS) throw error;
    }
  }
}

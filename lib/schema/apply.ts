import { type Actor, requireAdministrator } from "../access/actor";
import { sql } from "../db/sql";
import { transaction } from "../db/transaction";
import { enqueue } from "../jobs/queue";
import { sameJson } from "../json";
import type { Catalog } from "../models/catalog";
import { fieldByKey } from "../models/definitions";
import { refuseIfAny } from "../problems";
import type { Context } from "../query/context";
import { countRows } from "../query/count";
import { reading } from "../records/context";
import { settings } from "../settings";
import { store } from "../store";
import { holdCatalog, saveDefinitions } from "../store/definitions";
import { checkRecords, hasValue } from "./check-records";
import { planChange } from "./plan";
import type { Step } from "./steps";
import { placeTotals } from "./totals";

export interface Applied {
  /** The number of the change in the log. Null after a dry run, and when there was nothing to change. */
  change: string | null;
  steps: Step[];
}

export async function getCatalog(actor: Actor): Promise<Catalog> {
  requireAdministrator(actor);
  return (await reading(actor)).catalog;
}

/** Counting reads a whole model, so only a dry run does it. Removing is then as quick as on an empty one. */
async function withRecordCounts(before: Context, after: Catalog, steps: Step[]): Promise<Step[]> {
  const counted: Step[] = [];
  for (const step of steps) {
    const key = step.model ?? "";
    const model =
      step.action === "removeField"
        ? before.catalog.findModel(after.model(key).id)
        : step.action === "removeModel" && before.catalog.model(key);
    const field = model && step.field ? fieldByKey(model, step.field) : undefined;
    if (!model || field?.formulas.formula) counted.push(step);
    else {
      const { value } = await countRows(
        before,
        model,
        field ? hasValue(before, { model, field }) : () => sql`true`,
        "exact",
      );
      counted.push({ ...step, records: value });
    }
  }
  return counted;
}

/** Applies a blueprint inside a transaction that holds the definitions alone. */
export async function applyWithin(
  before: Context,
  blueprint: unknown,
  dryRun: boolean,
): Promise<Applied & { catalog: Catalog }> {
  const { db, actor, catalog } = before;
  requireAdministrator(actor);
  const { after, steps, problems } = planChange(catalog, blueprint, settings().language);
  refuseIfAny(422, problems);
  if (steps.length === 0) return { change: null, steps, catalog };

  await db.$executeRaw`SAVEPOINT planned`;
  const changed = after.storedModels.filter((model) => !sameJson(model, catalog.findModel(model.id)));
  for (const model of changed) await store.create(db, model);
  const backfills = placeTotals(catalog, { db, actor, catalog: after });
  refuseIfAny(422, await checkRecords(before, { db, actor, catalog: after }));
  if (dryRun) {
    await db.$executeRaw`ROLLBACK TO planned`;
    return { change: null, steps: await withRecordCounts(before, after, steps), catalog };
  }
  // A removed model keeps its table and a removed field its slot, so no value is lost and no row rewritten.
  for (const model of changed) await store.constrain(db, model);
  for (const backfill of backfills) await enqueue(db, "backfill", backfill);
  await saveDefinitions(db, after.version, after.definitions, { steps, userId: actor.userId });
  return { change: String(after.version), steps, catalog: after };
}

/** Changes the definitions as a blueprint asks, all or nothing. The designer and the command line both end here. */
export async function applyBlueprint(
  actor: Actor,
  blueprint: unknown,
  { dryRun = false } = {},
): Promise<Applied> {
  requireAdministrator(actor);
  return transaction(async (db) => {
    const catalog = await holdCatalog(db, { alone: true });
    const { change, steps } = await applyWithin({ db, actor, catalog }, blueprint, dryRun);
    return { change, steps };
  });
}

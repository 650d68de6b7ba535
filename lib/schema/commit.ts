import { sql } from "../db/sql";
import { scheduleUpkeep } from "../indexes/upkeep";
import { enqueue } from "../jobs/queue";
import { sameJson } from "../json";
import type { Catalog } from "../models/catalog";
import { fieldByKey, type Model, rootId } from "../models/definitions";
import { refuseIfAny } from "../problems";
import type { Context } from "../query/context";
import { countRows } from "../query/count";
import { store } from "../store";
import { saveDefinitions } from "../store/definitions";
import { checkKeys } from "./check-keys";
import { checkRecords, hasValue } from "./check-records";
import type { Conversion } from "./conversions";
import { keepDefaultFiles } from "./default-files";
import { mendReferences, relaxRequired } from "./returning";
import type { Step } from "./steps";
import { placeTotals } from "./totals";

/** The last part of a change of definitions, in a transaction that holds them alone. */

export interface Prepared {
  after: Catalog;
  steps: Step[];
  /** Except in a dry run, their values are in place by now. */
  conversions?: Conversion[];
  undoes?: number;
  allowLoss?: boolean;
  dryRun?: boolean;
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
    if (
      !model ||
      field?.formulas.formula ||
      (model.table && (!field || field.columns || field.settings.through))
    ) {
      counted.push(step);
    } else {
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

/** Gives all the steps, with those that only the records could tell. */
export async function commitChange(before: Context, prepared: Prepared): Promise<Step[]> {
  const { db, actor, catalog } = before;
  const { conversions = [], undoes, allowLoss = false, dryRun = false } = prepared;
  const after = { db, actor, catalog: prepared.after };
  await db.$executeRaw`SAVEPOINT planned`;
  const changed = after.catalog.storedModels.filter((model) => !sameJson(model, catalog.findModel(model.id)));
  for (const model of changed) await store.create(db, model);
  const backfills = placeTotals(catalog, after);

  const isConverted = (model: Model): boolean =>
    conversions.some((conversion) => rootId(conversion.model) === rootId(model));
  const unattended = after.catalog.allFields.filter(
    ({ field }) =>
      field.type === "reference" &&
      !field.columns &&
      (conversions.some(({ to }) => to === field) || (undoes && !catalog.findField(field.id))),
  );
  const steps = [
    ...prepared.steps,
    ...(await mendReferences(after, unattended, allowLoss || dryRun)),
    ...(undoes ? await relaxRequired(catalog, after) : []),
  ];
  const canBeAsked = (model: Model): boolean =>
    (undoes !== undefined || model.table !== undefined || catalog.findModel(model.id) !== undefined) &&
    !(dryRun && isConverted(model));
  refuseIfAny(422, await keepDefaultFiles(before, after.catalog));
  refuseIfAny(422, await checkKeys(before, after));
  refuseIfAny(422, await checkRecords(before, after, canBeAsked));
  if (dryRun) {
    await db.$executeRaw`ROLLBACK TO planned`;
    return withRecordCounts(before, after.catalog, steps);
  }
  // A removed model keeps its table and a removed field its slot, so no value is lost and no row rewritten.
  for (const model of changed) await store.constrain(db, model, { leaveLarge: true });
  // Queued first, since a new total may need the index of a new reference.
  await scheduleUpkeep(db, after.catalog);
  for (const backfill of backfills) await enqueue(db, "backfill", backfill);
  // The log is kept for good, so it must hold nothing of records that may later be erased.
  const logged = steps.map((step) => ({ ...step, losses: undefined }));
  await saveDefinitions(db, after.catalog.version, after.catalog.definitions, {
    steps: logged,
    userId: actor.userId,
    undoes,
  });
  return steps;
}

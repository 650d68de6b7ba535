import { scheduleUpkeep } from "../indexes/upkeep";
import { enqueue } from "../jobs/queue";
import { sameJson } from "../json";
import type { Catalog, OwnedField } from "../models/catalog";
import { type Model, rootId } from "../models/definitions";
import { refuseIfAny } from "../problems";
import type { Context } from "../query/context";
import { ruleConditions } from "../query/rule-conditions";
import { keepRoleRemovals } from "../records/history/account-changes";
import { store } from "../store";
import { saveDefinitions } from "../store/definitions";
import { resetMatches } from "../workflows/automations/matches";
import { hasSchedules, reconcileSchedules } from "../workflows/schedules/reconcile";
import { checkFamilies } from "./check/families";
import { checkKeys } from "./check/keys";
import { checkRecords, checkRelations } from "./check/records";
import { withRecordCounts } from "./convert/counts";
import { fillOlderRecords, fillsBetween } from "./convert/fill";
import type { Conversion } from "./convert/conversions";
import { skipNumbersOfNewPrefixes, skipNumbersOfOldPrefixes } from "./convert/prefixes";
import { keepDefaultFiles } from "./default-files";
import { clearDanglingReferences, relaxRequired } from "./undo/restored-fields";
import { type Step, withLabels } from "./plan/steps";
import { regroupedRoots } from "./subtypes/families";
import { checkMovedRecords, moveRecords } from "./subtypes/move-records";
import { placeTotals } from "./totals";

/** The last part of a change of definitions. Its transaction keeps out the saves that it affects. */

export interface Prepared {
  after: Catalog;
  steps: Step[];
  conversions?: Conversion[];
  /** Converts the remaining values once every table exists, and returns the conversions' steps. */
  finishConversions?(): Promise<Step[]>;
  isExact?: boolean;
  undoes?: number;
  /** When the change that is being undone was made. */
  undoneAt?: string;
  allowLoss?: boolean;
  dryRun?: boolean;
}

/** Adapts the records to the new definitions, or refuses if it cannot. Returns the steps that this took. */
async function adaptRecords(
  before: Context,
  after: Context,
  prepared: Prepared,
  fills: OwnedField[],
): Promise<{ steps: Step[]; unconstrained: Model[] }> {
  const { catalog } = before;
  const { conversions = [], undoes, undoneAt, isExact, allowLoss = false, dryRun = false } = prepared;
  // These read the records where they are now.
  refuseIfAny(422, await keepDefaultFiles(before, after.catalog));
  refuseIfAny(422, await checkKeys(before, after));
  refuseIfAny(422, await checkFamilies(before, after, { mayDetach: isExact || undoes !== undefined }));
  const relinked = await checkRelations(before, after);

  const unconstrained = await moveRecords(catalog, after);
  refuseIfAny(422, await checkMovedRecords(catalog, after));
  await skipNumbersOfOldPrefixes(catalog, after);
  await skipNumbersOfNewPrefixes(catalog, after, conversions);
  const unattended = after.catalog.allFields.filter(
    ({ field }) =>
      field.type === "reference" &&
      !field.columns &&
      (conversions.some(({ to }) => to === field) || (undoes && !catalog.findField(field.id))),
  );
  const steps = [
    ...(await fillOlderRecords(after, fills, undoneAt)),
    ...(await clearDanglingReferences(after, unattended, allowLoss || dryRun)),
    ...(undoes ? await relaxRequired(catalog, after) : []),
  ];
  refuseIfAny(422, [...relinked, ...(await checkRecords(before, after, undoes !== undefined))]);
  return { steps, unconstrained };
}

/** Returns all the steps, including those that depend on the records. A dry run does the same work and rolls it back. */
export async function commitChange(before: Context, prepared: Prepared): Promise<Step[]> {
  const { db, actor, catalog } = before;
  const after = { db, actor, catalog: prepared.after };
  await db.$executeRaw`SAVEPOINT planned`;
  const changed = after.catalog.storedModels.filter((model) => !sameJson(model, catalog.findModel(model.id)));
  for (const model of changed) await store.create(db, model);
  const converted = (await prepared.finishConversions?.()) ?? [];
  const fills = fillsBetween(catalog, after.catalog);
  const refilled = fills.filter(({ field }) => catalog.findField(field.id)).map(({ model }) => rootId(model));
  const rewritten = new Set([...regroupedRoots(catalog, after.catalog), ...refilled]);
  const backfills = placeTotals(catalog, after, rewritten);
  const adapted = await adaptRecords(before, after, prepared, fills);
  const steps = [...prepared.steps, ...converted, ...adapted.steps].map((step) =>
    withLabels(step, catalog, after.catalog),
  );
  if (prepared.dryRun) {
    await db.$executeRaw`ROLLBACK TO planned`;
    return withRecordCounts(before, after.catalog, steps);
  }
  // A removed model keeps its table and a removed field its slot, so no value is lost and no row rewritten.
  for (const model of new Set([...changed, ...adapted.unconstrained])) {
    await store.constrain(db, model, { leaveLarge: true, conditionOf: ruleConditions(after) });
  }
  await keepRoleRemovals(catalog, after);
  if (hasSchedules(catalog) || hasSchedules(after.catalog)) await reconcileSchedules(db, after.catalog);
  // A conversion may keep its slot, and a dangling reference is cleared in place.
  const isAdapted = converted.length + adapted.steps.length > 0;
  await resetMatches(before, after, isAdapted ? new Set([...rewritten, ...changed.map(rootId)]) : rewritten);
  // Queued first, since a new total may need the index of a new reference.
  await scheduleUpkeep(db, after.catalog);
  for (const backfill of backfills) await enqueue(db, "backfill", backfill);
  // The log is kept for good, so it must hold nothing of records that may later be erased.
  const logged = steps.map((step) => ({ ...step, losses: undefined, samples: undefined }));
  await saveDefinitions(db, after.catalog.version, after.catalog.definitions, {
    steps: logged,
    userId: actor.userId,
    undoes: prepared.undoes,
  });
  return steps;
}

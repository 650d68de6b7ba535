import { setTimeout } from "node:timers/promises";
import { database, type Db } from "../db/client";
import { announce, type LongWork, longWorkUnderWay } from "../db/locks/long-work";
import { retryWhileLocked } from "../db/locks/waits";
import { transaction } from "../db/transaction";
import { relatedModels } from "../formula/related-models";
import { blocks } from "../jobs/changes";
import { sameJson } from "../json";
import type { Catalog } from "../models/catalog";
import { type Model, USER_MODEL_ID } from "../models/definitions";
import { DEFINITIONS, holdModels } from "../store/definitions";
import { modelsReached } from "../workflows/actions/checked";
import { modelsAutomated } from "../workflows/automations/checked";
import { modelsWithHook } from "../models/hooks";

/** A change of definitions stops only the saves that it could affect, and never waits while they queue behind it. */

const POLL_MS = 250;

/** Saves queue behind a change for as long as it waits, so it first waits very briefly. */
const WAIT_MS = { step: 200, longest: 1_500 };

/** A model without what only screens read. Its label stays, because a formula can read that. */
function forSaves(model: Model | undefined): object | undefined {
  const forScreens = {
    plural: null,
    help: null,
    group: null,
    list: null,
    views: null,
    documents: null,
    customized: null,
  };
  return (
    model && {
      ...model,
      ...forScreens,
      form: model.form?.inlines?.map(({ reverse }) => reverse) ?? [],
      fields: model.fields.map((field) => ({ ...field, label: null, help: null })),
    }
  );
}

/** Their saves can reach any model, through `records`. */
function modelsRunningCode(catalog: Catalog): Model[] {
  const lists = [
    ...catalog.allActions.map(({ model, action }) => ({ model, steps: action.steps })),
    ...catalog.allAutomations.map(({ model, automation }) => ({ model, steps: automation.steps })),
  ];
  const calling = lists.filter(({ steps }) => steps.some(({ type }) => type === "call"));
  return [...modelsWithHook(catalog, "beforeSave"), ...calling.map(({ model }) => model)];
}

/** The models whose saves must not overlap a change. One that is renamed is there under both keys. */
export function affectedModels(before: Catalog, after: Catalog): Model[] {
  const models = [...before.storedModels, ...after.storedModels];
  const changed = models.filter(
    ({ id }) => !sameJson(forSaves(before.findModel(id)), forSaves(after.findModel(id))),
  );
  const affected = relatedModels(
    [before, after],
    [...changed, ...(changed.length > 0 ? modelsRunningCode(before) : [])].map(({ id }) => id),
    (catalog) => [...modelsReached(catalog), ...modelsAutomated(catalog)],
  );
  // Removing a role takes it from its users.
  if (!sameJson(before.roles, after.roles)) affected.add(USER_MODEL_ID);
  return models.filter(({ id }) => affected.has(id));
}

export async function findBlocker(catalog: Catalog, affected: Model[]): Promise<LongWork | undefined> {
  const ids = affected.map(({ id }) => id);
  return (await longWorkUnderWay(database())).find((work) => blocks(work, catalog, ids));
}

/** Waits with no lock and no connection. Says whether it had to. */
export async function waitForLongWork(
  catalog: Catalog,
  affected: Model[],
  onWait?: (work: LongWork) => unknown,
): Promise<boolean> {
  for (let hasWaited = false; ; hasWaited = true) {
    const blocker = await findBlocker(catalog, affected);
    if (!blocker) return hasWaited;
    await onWait?.(blocker);
    await setTimeout(POLL_MS);
  }
}

/** Keeps other changes out, and the saves to these models. Gives the definitions in force. */
export async function holdForChange(db: Db, affected: Model[], failures = 0): Promise<Catalog> {
  const keys = [DEFINITIONS, ...new Set(affected.map(({ key }) => key).sort())];
  const waitMs = Math.min(WAIT_MS.step * (failures + 1), WAIT_MS.longest);
  const catalog = await holdModels(db, keys, { isExclusive: true, waitMs });
  await announce(db, { kind: "change", model: 0 });
  return catalog;
}

/** Runs a change that is planned inside its transaction, with every save kept out. */
export function changingEverything<Result>(
  known: Catalog,
  work: (db: Db, catalog: Catalog) => Promise<Result>,
): Promise<Result> {
  return retryWhileLocked(async (failures) => {
    await waitForLongWork(known, known.storedModels);
    return transaction(async (db) => {
      const { storedModels } = await holdForChange(db, [], failures);
      return work(db, await holdForChange(db, storedModels, failures));
    });
  });
}

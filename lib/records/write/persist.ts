import { named } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import type { Model } from "../../models/definitions";
import { siteWideId } from "../../models/tables";
import { Refusal, refusal } from "../../problems";
import { store } from "../../store";
import { RowRefused } from "../../store/tables/faults";
import type { WriteContext } from "../context";
import { lockLinkOwners } from "./stage/link-owners";
import { noteOwners } from "../owned/owners";
import { byModel, type PendingRecord } from "./pending";
import { brokenRule, ruleInputs, ruleSpots } from "../checks/rules";
import { refusedWrite } from "../adopted/faults";
import { insertRecords, isReclassified, restoreRecords, updateRecords } from "./store-writes";

async function writeEdits(context: WriteContext, model: Model, edits: PendingRecord[]): Promise<void> {
  const { catalog } = context;
  const fields = new Set(edits.flatMap(({ values }) => [...values.keys()].map(({ id }) => id)));
  const isWhole = edits.some(isReclassified);
  const constrained = [
    ...model.fields.filter(({ unique }) => unique),
    ...catalog
      .rulesOf(model)
      .flatMap((owned) => (owned.rule.type === "check" ? [] : ruleInputs(catalog, owned))),
  ];
  const isConstrained =
    context.trading !== undefined || constrained.some(({ id }) => isWhole || fields.has(id));
  const mayTrade = edits.length > 1 && isConstrained;
  await updateRecords(context, model, edits, { mayTrade });
}

/** Points references at the ids that tables have given since they were staged. */
function followGivenIds({ catalog, givenIds }: WriteContext, records: PendingRecord[]): void {
  for (const { values } of givenIds.size > 0 ? records : []) {
    for (const [field, value] of values) {
      const given = field.target && givenIds.get(siteWideId(catalog.targetsOf(field)[0], value));
      if (given !== undefined) values.set(field, given);
    }
  }
}

async function insert(context: WriteContext, model: Model, added: PendingRecord[]): Promise<void> {
  followGivenIds(context, added);
  const ids = await insertRecords(context, model, added);
  for (const [index, record] of added.entries()) {
    const id = String(ids[index]);
    if (record.id !== null && record.id !== id) context.givenIds.set(siteWideId(model, record.id), id);
    record.id = id;
  }
}

async function writeNew(context: WriteContext, model: Model, arrivals: PendingRecord[]): Promise<void> {
  const [restored, added] = [
    arrivals.filter(({ isRestored }) => isRestored),
    arrivals.filter(({ isRestored }) => !isRestored),
  ];
  if (restored.length > 0) await restoreRecords(context, model, restored);
  const refersToOwnKind =
    store.traits(model).assignsIds && model.fields.some((field) => context.catalog.canPointTo(field, model));
  const batches = refersToOwnKind ? added.map((record) => [record]) : [added];
  for (const batch of added.length > 0 ? batches : []) await insert(context, model, batch);
}

/** The checks have already tested this, so a constraint fails only in a race or between records of one batch. */
function explain(catalog: Catalog, model: Model, error: unknown, path: string): Refusal | undefined {
  const broken = store.violation(error);
  if (broken === "singleton") return refusal(422, "singleton_exists", { model: named(model) });
  const field = model.fields.find(({ id }) => id === broken);
  if (field) return refusal(422, "duplicate", { field: named(field) }, path + field.key);
  const owned = catalog.rulesOf(model).find(({ rule }) => rule.id === broken);
  if (!owned) return undefined;
  const problem = brokenRule(catalog, model, owned.rule);
  return new Refusal(
    422,
    ruleSpots(catalog, owned).map(({ key }) => ({ path: path + key, ...problem })),
  );
}

/**
 * Writes checked records of a model or its subtypes, and gives the new ones their ids. The caller then calls
 * `finishWrites`.
 */
export async function writePending(
  context: WriteContext,
  model: Model,
  batch: PendingRecord[],
): Promise<void> {
  const arrivals = batch.filter(({ isNew }) => isNew);
  const edits = batch.filter(({ isNew, isChanged }) => !isNew && isChanged);
  followGivenIds(context, batch);
  for (const [subtype, own] of byModel(batch)) {
    const written = own.filter(({ isChanged }) => isChanged);
    await lockLinkOwners(context, subtype, own);
    await noteOwners(context, subtype, {
      ids: written.flatMap(({ id, isNew }) => (isNew ? [] : String(id))),
      patches: written,
    });
  }
  try {
    if (edits.length > 0) await writeEdits(context, model, edits);
    for (const [subtype, own] of byModel(arrivals)) await writeNew(context, subtype, own);
  } catch (error) {
    if (error instanceof RowRefused) {
      throw refusedWrite(
        model,
        error.fault,
        batch.find((record) => record === error.patch),
      );
    }
    const path = batch.length === 1 ? (batch[0]?.place.path ?? "") : "";
    const refusals = [...byModel(batch).keys()].map((subtype) =>
      explain(context.catalog, subtype, error, path),
    );
    throw refusals.find(Boolean) ?? error;
  }
}

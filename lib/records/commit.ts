import { named } from "../i18n/text";
import type { Catalog } from "../models/catalog";
import type { Model } from "../models/definitions";
import { Refusal, refusal } from "../problems";
import { store } from "../store";
import type { WriteContext } from "./context";
import { holdLinkOwners } from "./link-owners";
import type { PendingRecord } from "./pending";
import { brokenRule, ruleInputs, ruleSpots } from "./rules";
import { noteAdded, noteChange } from "./stale";

async function writeEdits(context: WriteContext, model: Model, edits: PendingRecord[]): Promise<void> {
  const { catalog } = context;
  const fields = new Set(edits.flatMap(({ values }) => [...values.keys()].map(({ id }) => id)));
  const isWhole = edits.some(({ was, draft }) => was || draft !== undefined);
  await noteChange(
    context,
    model,
    edits.map(({ id }) => String(id)),
    isWhole ? undefined : fields,
  );
  const constrained = [
    ...model.fields.filter(({ unique }) => unique),
    ...catalog
      .rulesOf(model)
      .flatMap((owned) => (owned.rule.type === "check" ? [] : ruleInputs(catalog, owned))),
  ];
  const mayTrade = edits.length > 1 && constrained.some(({ id }) => isWhole || fields.has(id));
  await store.update(context, model, edits, { mayTrade });
}

async function writeArrivals(context: WriteContext, model: Model, arrivals: PendingRecord[]): Promise<void> {
  const [restored, added] = [
    arrivals.filter(({ isRestored }) => isRestored),
    arrivals.filter(({ isRestored }) => !isRestored),
  ];
  if (restored.length > 0) await store.revive(context, model, restored);
  const ids = added.length > 0 ? await store.insert(context, model, added) : [];
  added.forEach((record, index) => (record.id = ids[index] ?? null));
  noteAdded(
    context,
    model,
    arrivals.map(({ id }) => String(id)),
  );
}

/** A constraint is met only under a race or within a batch, since the checks have asked the same question already. */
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

/** Writes records that have been checked, and gives the new ones their ids. The caller then finishes the operation. */
export async function writePending(
  context: WriteContext,
  model: Model,
  batch: PendingRecord[],
): Promise<void> {
  const arrivals = batch.filter(({ isNew }) => isNew);
  const edits = batch.filter(
    ({ isNew, values, links, was, draft }) =>
      !isNew && (values.size + links.size > 0 || was || draft !== undefined),
  );
  await holdLinkOwners(context, model, batch);
  try {
    if (edits.length > 0) await writeEdits(context, model, edits);
    if (arrivals.length > 0) await writeArrivals(context, model, arrivals);
  } catch (error) {
    throw (
      explain(context.catalog, model, error, batch.length === 1 ? (batch[0]?.place.path ?? "") : "") ?? error
    );
  }
}

import { named } from "../i18n/text";
import { fieldsByIds, type Model } from "../models/definitions";
import { Refusal, refusal } from "../problems";
import { store } from "../store";
import type { WriteContext } from "./context";
import type { PendingRecord } from "./pending";
import { brokenRule } from "./rules";
import { noteAdded, noteChange } from "./totals";

/** Writes records that have been checked, and gives the new ones their ids. The caller then settles the totals. */
export async function writePending(
  context: WriteContext,
  model: Model,
  batch: PendingRecord[],
): Promise<void> {
  const added = batch.filter(({ isNew }) => isNew);
  const changed = batch.filter(
    ({ isNew, values, links, was }) => !isNew && (values.size + links.size > 0 || was),
  );
  try {
    if (changed.length > 0) {
      const fields = new Set(changed.flatMap(({ values }) => [...values.keys()].map(({ id }) => id)));
      await noteChange(
        context,
        model,
        changed.map(({ id }) => String(id)),
        changed.some(({ was }) => was) ? undefined : fields,
      );
      const inRules = context.catalog
        .lineage(model)
        .flatMap(({ rules = [] }) => rules.flatMap((rule) => rule.fields));
      const isConstrained = model.fields.some(
        ({ id, unique }) => fields.has(id) && (unique || inRules.includes(id)),
      );
      await store.update(context, model, changed, { mayTrade: isConstrained && changed.length > 1 });
    }
    if (added.length > 0) {
      const ids = await store.insert(context, model, added);
      added.forEach((record, index) => (record.id = ids[index] ?? null));
      noteAdded(context, model, ids);
    }
  } catch (error) {
    throw (
      explain(
        context,
        model,
        store.violation(error),
        batch.length === 1 ? (batch[0]?.place.path ?? "") : "",
      ) ?? error
    );
  }
}

/** A constraint is met only under a race, since the checks have asked the same question already. */
function explain(
  { catalog }: WriteContext,
  model: Model,
  broken: number | "singleton" | undefined,
  path: string,
): Refusal | undefined {
  if (broken === "singleton") return refusal(422, "singleton_exists", { model: named(model) });
  const field = model.fields.find(({ id }) => id === broken);
  if (field) return refusal(422, "duplicate", { field: named(field) }, path + field.key);
  const rule = catalog
    .lineage(model)
    .flatMap(({ rules = [] }) => rules)
    .find(({ id }) => id === broken);
  return (
    rule &&
    new Refusal(
      422,
      fieldsByIds(model, rule.fields).map(({ key }) => ({ path: path + key, ...brokenRule(model, rule) })),
    )
  );
}

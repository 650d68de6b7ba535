import { sql } from "../../db/sql";
import type { Catalog } from "../../models/catalog";
import { fieldByKey, type Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import { countRows } from "../../query/count";
import type { Where } from "../../query/select";
import { store } from "../../store";
import { hasValue } from "../check/records";
import type { Step } from "../plan/steps";

/** The current records that a step affects. None if the step hides no stored value. */
function concerned(before: Context, after: Catalog, step: Step): { model: Model; where: Where } | undefined {
  const { action, model: key = "", field: fieldKey = "", properties } = step;
  if (action === "removeModel") {
    const model = before.catalog.model(key);
    // A subtype that leaves it in the same change keeps its records.
    const kept = before.catalog.family(model).flatMap(({ id }) => (after.findModel(id) ? id : []));
    const where: Where = ({ source }) =>
      sql`${store.stamp("_subtype", source.alias)} <> ALL (${kept}::int[])`;
    return model.table ? undefined : { model, where };
  }
  const isReparented = action === "changeModel" && properties?.includes("extends");
  const model = (isReparented || action === "removeField") && before.catalog.findModel(after.model(key).id);
  if (!model) return undefined;
  if (isReparented) return { model, where: () => sql`true` };
  const field = fieldByKey(model, fieldKey);
  const staysInTable = field?.columns || (model.table && field?.settings.through);
  return field && !field.formulas.formula && !staysInTable
    ? { model, where: hasValue(before, { model, field }) }
    : undefined;
}

/** Counting reads a whole model, so only a dry run does it. Removing is then as quick as on an empty one. */
export async function withRecordCounts(before: Context, after: Catalog, steps: Step[]): Promise<Step[]> {
  const counted: Step[] = [];
  for (const step of steps) {
    const found = concerned(before, after, step);
    counted.push(
      found ? { ...step, records: (await countRows(before, found.model, found.where, "exact")).value } : step,
    );
  }
  return counted;
}

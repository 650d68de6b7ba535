import { sql } from "../../db/sql";
import { Formulas } from "../../formula/formulas";
import { named } from "../../i18n/text";
import { sameJson } from "../../json";
import { asIn, type Field, type Model, writtenFields } from "../../models/definitions";
import { refusal } from "../../problems";
import type { Context } from "../../query/context";
import { selectIds } from "../../query/sample";
import { Select } from "../../query/select";
import type { WriteContext } from "../context";
import type { PendingRecord } from "../write/pending";
import { findLinkOwners } from "../write/stage/link-owners";
import type { Check } from "./check";
import { FieldConditions } from "./conditions";

/** A field's `readOnlyWhen`, which binds what a request sets, but not defaults, formulas or steps. */

function isSetByRequest(record: PendingRecord, field: Field): boolean {
  const { model, values, chosen, copied, isNew } = record;
  if (field.writes) {
    return record.typed.has(field) && writtenFields(model, field).some((to) => values.has(to));
  }
  // The undo of a bulk edit brings its values as a copy.
  if (!isNew) return record.touches(field) && (chosen.has(field) || copied.has(field));
  const isDefault =
    values.has(field) && [null, asIn(model, field).default].some((it) => sameJson(it, values.get(field)));
  return record.touches(field) && chosen.has(field) && !copied.has(field) && !isDefault;
}

export function readOnlyChecks({ catalog }: Context, model: Model): Check[] {
  return model.fields
    .filter(({ formulas }) => formulas.readOnlyWhen)
    .map((field) => ({
      fields: [field],
      code: "read_only",
      bindsDrafts: true,
      concerns: (record) => !record.isBySteps && isSetByRequest(record, field),
      fails: (select) => new FieldConditions(catalog, select, model, field).readOnly,
    }));
}

/** A many-to-many can also be changed from its other side, or by writing its links as records. */
export async function refuseReadOnlyLinks(
  context: WriteContext,
  model: Model,
  links: PendingRecord[],
  removed: string[] = [],
): Promise<void> {
  const { catalog, operation, actor } = context;
  const isBound = catalog.manyToManysIn(model).some(({ field }) => field.formulas.readOnlyWhen);
  if (!isBound || actor.onBehalfOf || operation.source === "definitions") return;
  for (const { model: owner, field, ids } of await findLinkOwners(context, model, links, removed)) {
    const when = Formulas.of(catalog).find(field, "readOnlyWhen");
    if (!when || ids.length === 0) continue;
    const select = new Select(context, owner);
    const held = await selectIds(select, sql`${select.hasId(ids)} AND ${select.condition(when)}`);
    if (held.length > 0) throw refusal(422, "read_only", { field: named(field) }, field.key);
  }
}

import { allOf, sql } from "../../db/sql";
import { named } from "../../i18n/text";
import type { Catalog, OwnedField } from "../../models/catalog";
import { isWritableType } from "../../models/definitions";
import { aboutRecords, type Problem, refuseIfAny } from "../../problems";
import type { Context } from "../../query/context";
import { sampleRecords } from "../../query/sample";
import type { Where } from "../../query/select";
import { writePending } from "../../records/write/persist";
import { beginOperation } from "../../records/context";
import { removeRecords } from "../../records/operations/delete";
import { finishWrites } from "../../records/write/finish";
import { byModel, PendingRecord } from "../../records/write/pending";
import { readStored } from "../../records/read/stored";
import { store } from "../../store";
import { pathOf } from "../blueprint";
import { isMissing } from "../check/records";
import type { Step } from "../plan/steps";

/** Nothing maintains the values of a removed field. When an undo restores it, this brings them up to date. */

export function isDangling({ catalog }: Context, { field }: OwnedField): Where {
  return (select) => {
    const id = select.column(field);
    const isAbsent = catalog
      .targetsOf(field)
      .map(
        (target) =>
          sql`NOT EXISTS (SELECT FROM ${store.relation(target)} target WHERE ${store.hasId(target, sql`target`, id)})`,
      );
    return allOf([sql`${id} IS NOT NULL`, ...isAbsent]);
  };
}

/** Ends the links, and empties the references, whose targets have been deleted meanwhile. */
export async function clearDanglingReferences(
  after: Context,
  references: OwnedField[],
  allowLoss: boolean,
): Promise<Step[]> {
  const context = beginOperation(after, "definitions");
  const [steps, problems]: [Step[], Problem[]] = [[], []];
  for (const owned of references) {
    const { model, field } = owned;
    const sample = await sampleRecords(after, model, isDangling(after, owned));
    if (sample.count === 0) continue;
    const rows = await readStored(after, model, { fields: [], where: isDangling(after, owned) });
    if (model.isLink) {
      await removeRecords(context, [{ model, ids: rows.map(({ id }) => id) }]);
      continue;
    }
    if (!allowLoss && field.settings.onDelete !== "clear") {
      const params = { field: named(field), ...aboutRecords(sample) };
      problems.push({
        path: pathOf(model, field, "to"),
        code: "targets_gone",
        params,
        records: sample.records,
      });
    }
    const cleared = rows.map((row) => new PendingRecord(after.catalog, row.model ?? model, row.id));
    for (const record of cleared) record.values.set(field, null);
    for (const [subtype, batch] of byModel(cleared)) await writePending(context, subtype, batch);
    const lost = field.settings.onDelete === "clear" ? 0 : sample.count;
    steps.push({ action: "clearField", model: model.key, field: field.key, records: sample.count, lost });
  }
  refuseIfAny(422, problems);
  if (context.changes.length > 0) await finishWrites(context);
  return steps;
}

/** Makes a restored field optional if some records lack a value, since nobody could fill it in while it was removed. */
export async function relaxRequired(before: Catalog, after: Context): Promise<Step[]> {
  const steps: Step[] = [];
  for (const { model, field } of after.catalog.allFields) {
    if (
      before.findField(field.id) ||
      field.columns ||
      !isWritableType(field) ||
      !(field.required || field.formulas.requiredWhen)
    ) {
      continue;
    }
    const { count } = await sampleRecords(after, model, isMissing(after, model, field));
    if (count === 0) continue;
    delete field.required;
    delete field.formulas.requiredWhen;
    steps.push({ action: "relaxField", model: model.key, field: field.key, records: count });
  }
  return steps;
}

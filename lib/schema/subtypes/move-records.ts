import { sql } from "../../db/sql";
import { named } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import { type Model, rootId } from "../../models/definitions";
import { aboutRecords, type Problem } from "../../problems";
import type { Context } from "../../query/context";
import { sampleRecords } from "../../query/sample";
import { columnLayoutSchema } from "../../models/column-layout";
import { store } from "../../store";
import { pathOf } from "../blueprint";
import { isDangling } from "../undo/restored-fields";
import { ancestorsOnlyIn, leavingSubtypes, mergesBetween } from "./families";
import { FieldReplacer } from "./field-replacer";

/** Users' own views, pins and columns name fields by id too. */
async function followMerges(before: Catalog, { db, catalog: after }: Context): Promise<void> {
  for (const merge of mergesBetween(before, after)) {
    const family = before.family(merge.model);
    const isOwn = { modelId: { in: family.map(({ id }) => id) } };
    // A parent's field stays when an undo gives a subtype its own back, and other models' views go on naming it.
    const isGone = !after.findField(merge.from.id);
    const owners = family.flatMap(({ id }) => after.findModel(id)?.key ?? []);
    const replacer = new FieldReplacer([{ ...merge, owners: isGone ? owners : undefined }]);
    const replaced = (content: string): string => {
      const personal = JSON.parse(content);
      replacer.selection(personal);
      replacer.keys(personal.fields);
      return JSON.stringify(personal);
    };
    const where = isGone ? { content: { contains: String(merge.from.id) } } : isOwn;
    for (const { id, content } of await db.personalView.findMany({ where })) {
      await db.personalView.update({ where: { id }, data: { content: replaced(content) } });
    }
    for (const { id, content } of await db.pin.findMany({ where })) {
      await db.pin.update({ where: { id }, data: { content: replaced(content) } });
    }
    for (const { layout, ...key } of await db.columnLayout.findMany({ where: isOwn })) {
      const { columns = [] } = columnLayoutSchema.safeParse(layout).data ?? {};
      const data = {
        layout: { columns: columns.map((column) => ({ ...column, field: replacer.id(column.field) })) },
      };
      await db.columnLayout.update({ where: { userId_modelId: key }, data });
    }
  }
}

/**
 * Takes records to the table of their new root. That table's constraints are dropped, so that a check names the
 * records that break them, and the caller makes them again for the models that this gives.
 */
export async function moveRecords(before: Catalog, after: Context): Promise<Model[]> {
  const { db, catalog } = after;
  const moves = before.models.flatMap((from) => {
    const to = catalog.findModel(from.id);
    return to && rootId(to) !== rootId(from) ? { from, to } : [];
  });
  const unconstrained = catalog.models.filter((model) =>
    moves.some(({ to }) => rootId(to) === rootId(model)),
  );
  for (const model of unconstrained) await store.unconstrain(db, model);
  for (const { from, to } of moves) await store.move(db, from, to);
  await followMerges(before, after);
  return unconstrained;
}

/** Asked once the records have moved: whether a singleton now has several, or a reference has lost its target. */
export async function checkMovedRecords(before: Catalog, after: Context): Promise<Problem[]> {
  const { catalog } = after;
  const problems: Problem[] = [];
  for (const model of catalog.models) {
    const path = pathOf(model, undefined, "extends");
    for (const parent of ancestorsOnlyIn(catalog, before, model.id).filter(({ singleton }) => singleton)) {
      const sample = await sampleRecords(after, parent, () => sql`true`);
      const params = { model: named(parent), ...aboutRecords(sample) };
      if (sample.count > 1) {
        problems.push({ path, code: "parent_is_singleton", params, records: sample.records });
      }
    }
  }
  for (const owned of catalog.allFields.filter(({ field }) => field.type === "reference")) {
    const old = before.findField(owned.field.id)?.field;
    const left =
      old && before.targetsOf(old).find((target) => leavingSubtypes(before, catalog, target).length > 0);
    if (!left) continue;
    const sample = await sampleRecords(after, owned.model, isDangling(after, owned));
    const params = { field: named(owned.field), model: named(left), ...aboutRecords(sample) };
    const records = owned.model.isLink ? [] : sample.records;
    if (sample.count > 0) problems.push({ path: pathOf(left), code: "subtype_is_referred", params, records });
  }
  return problems;
}

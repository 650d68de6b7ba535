import type { Catalog } from "../../models/catalog";
import type { Field, Model } from "../../models/definitions";
import { isListedByDefault, listedFields } from "../../models/list-columns";
import { hasSecret } from "../../models/tables/secret-columns";
import type { Draft } from "../draft";

/** Of `fields`, those that were not among `old`. One that shares the key of an old one shares its column too. */
function newAmong({ table }: Model, fields: Field[], old: Field[]): Field[] {
  const oldIds = new Set(old.map(({ id }) => id));
  const keys = new Set(fields.filter(({ id }) => oldIds.has(id)).map(({ key }) => key));
  return fields.filter(
    ({ key, columns }) => !keys.has(key) && keys.add(key) && !(table && hasSecret(table, columns)),
  );
}

function extendLists(before: Catalog, catalog: Catalog, model: Model, old: Model): void {
  const added = newAmong(model, catalog.familyFields(catalog.modelById(model.id)), before.familyFields(old))
    .filter(isListedByDefault)
    .map(({ id }) => id);
  model.list?.columns?.push(...added);
  const listed = listedFields(before, old);
  for (const { columns } of model.views ?? []) {
    // A view that leaves out some of the list's columns is a choice of just those.
    if (listed.every(({ id }) => columns?.includes(id))) columns?.push(...added);
  }
}

function extendInlines(before: Catalog, catalog: Catalog, model: Model): void {
  for (const { reverse, fields } of model.form?.inlines ?? []) {
    const [old, child] = [before.findField(reverse)?.model, catalog.findField(reverse)?.model];
    const added = old && child ? newAmong(child, child.fields, old.fields) : [];
    fields?.push(...added.filter(({ type }) => type !== "references").map(({ id }) => id));
  }
}

/**
 * Adds a blueprint's new fields to the columns that were chosen before them, since nobody chose to hide those. It runs
 * before the blueprint's own layouts are merged, so columns that it names are taken as written.
 */
export function showNewFields({ before, definitions }: Draft, catalog: Catalog): void {
  for (const model of definitions.models) {
    const old = before.findModel(model.id);
    if (!old) continue;
    extendLists(before, catalog, model, old);
    extendInlines(before, catalog, model);
  }
}

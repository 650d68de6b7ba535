import { writeFormula } from "../formula/saved";
import { writeSort } from "../formula/sort-text";
import type { Catalog } from "../models/catalog";
import type { Model } from "../models/definitions";
import { nameOnly } from "../models/tables";
import {
  type Blueprint,
  BLUEPRINT_FORMAT,
  type ModelBlueprint,
  pick,
  PLAIN_MODEL_PROPERTIES,
  withoutUndefined,
} from "./blueprint";
import { exportField } from "./export-field";
import { listsOf } from "./kinds";
import type { Owner } from "./kinds/kind";
import { exportLock } from "./merge/record-lock";

export { exportField };

function exportLists(catalog: Catalog, owner: Owner): object {
  const lists = listsOf(owner).filter(({ items }) => items.length > 0);
  return Object.fromEntries(
    lists.map(({ kind, items }) => [kind.list, items.map((item) => kind.export(catalog, item))]),
  );
}

/** A model as it is declared: with what it overrides, and without what it inherits. */
export function exportModel(catalog: Catalog, resolved: Model): ModelBlueprint {
  const model = catalog.definitions.models.find(({ id }) => id === resolved.id) ?? resolved;
  const { key, formulas, list, form, table, overrides = {} } = model;
  const keysOf = (ids: number[]): string[] => ids.flatMap((id) => catalog.findField(id)?.field.key ?? []);
  const sections = form?.sections?.map((section) =>
    withoutUndefined({ label: section.label, fields: keysOf(section.fields) }),
  );
  const inlines = form?.inlines?.map(({ reverse, fields }) => {
    const relation =
      catalog.relationsOf(resolved).find(({ field, link }) => field.id === reverse && !link)?.key ?? "";
    return fields ? { relation, fields: keysOf(fields) } : relation;
  });
  const overridden = resolved.fields.flatMap(({ id, key: name, type }) =>
    overrides[id] ? { key: name, type, ...overrides[id] } : [],
  );
  return withoutUndefined({
    key,
    table:
      table && withoutUndefined({ ...nameOnly(table), key: table.declaredKey, timeZone: table.timeZone }),
    ...pick(model, PLAIN_MODEL_PROPERTIES),
    extends: catalog.findModel(model.extends)?.key,
    title: formulas.title && writeFormula(formulas.title, catalog),
    fields: [...overridden, ...model.fields.map((field) => exportField(catalog, field))],
    // Keeps their place in the file. `exportLists` gives the value.
    rules: undefined,
    lock: exportLock(catalog, resolved),
    list:
      list &&
      withoutUndefined({
        columns: list.columns && keysOf(list.columns),
        sort: list.sort && writeSort(list.sort, catalog.familyFields(resolved)),
        search: list.search && keysOf(list.search),
        filters: list.filters && keysOf(list.filters),
      }),
    form: form && withoutUndefined({ header: form.header && keysOf(form.header), sections, inlines }),
    ...exportLists(catalog, model),
  });
}

/** The built-in `user` is left out until someone has changed it, so a new site's blueprint is empty. */
export function toBlueprint(catalog: Catalog): Blueprint {
  const models = catalog.models.filter((model) => !model.builtIn || model.customized);
  return withoutUndefined({
    format: BLUEPRINT_FORMAT,
    models: models.map((model) => exportModel(catalog, model)),
    ...exportLists(catalog, catalog.definitions),
  });
}

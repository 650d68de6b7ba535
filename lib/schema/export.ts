import { fieldTypes } from "../fields";
import { writeFormula } from "../formula/saved";
import { writeSort } from "../formula/sort-text";
import type { Catalog } from "../models/catalog";
import { type Field, fieldsByIds, type Model } from "../models/definitions";
import { type Blueprint, BLUEPRINT_FORMAT, type FieldBlueprint, type ModelBlueprint } from "./blueprint";

function withoutUndefined<Item extends object>(item: Item): Item {
  return Object.fromEntries(Object.entries(item).filter(([, value]) => value !== undefined)) as Item;
}

export function exportField(catalog: Catalog, field: Field): FieldBlueprint {
  const { key, type, label, help, required, unique, readOnly, settings } = field;
  const written = Object.entries(fieldTypes[type].settings).map(([name, { kind }]) => {
    if (kind === "model") return [name, catalog.findModel(settings[name] as number)?.key];
    if (kind === "field") return [name, catalog.findField(settings[name] as number)?.field.key];
    if (kind !== "options") return [name, settings[name]];
    return [
      name,
      settings.options?.map((option) =>
        withoutUndefined({ key: option.key, label: option.label, color: option.color }),
      ),
    ];
  });
  const formulas = Object.entries(field.formulas).map(([role, formula]) => [
    role,
    writeFormula(formula, catalog),
  ]);
  return withoutUndefined({
    ...{ key, type, label, help, required, unique, readOnly },
    ...Object.fromEntries(written),
    default: field.default,
    ...Object.fromEntries(formulas.toSorted()),
  });
}

export function exportModel(catalog: Catalog, model: Model): ModelBlueprint {
  const { key, label, plural, help, group, singleton, formulas, list, form } = model;
  const keysOf = (ids: number[]): string[] => fieldsByIds(model, ids).map((field) => field.key);
  const sections = form?.sections?.map((section) =>
    withoutUndefined({ label: section.label, fields: keysOf(section.fields) }),
  );
  return withoutUndefined({
    ...{ key, label, plural, help, group, singleton },
    title: formulas.title && writeFormula(formulas.title, catalog),
    fields: model.fields.map((field) => exportField(catalog, field)),
    list:
      list &&
      withoutUndefined({
        columns: list.columns && keysOf(list.columns),
        sort: list.sort && writeSort(list.sort, model),
        search: list.search && keysOf(list.search),
        filters: list.filters && keysOf(list.filters),
      }),
    form: sections && { sections },
  });
}

/** The built-in `user` is left out until someone has changed it, so a new site's blueprint is empty. */
export function toBlueprint(catalog: Catalog): Blueprint {
  const models = catalog.models.filter((model) => !model.builtIn || model.customized);
  return { format: BLUEPRINT_FORMAT, models: models.map((model) => exportModel(catalog, model)) };
}

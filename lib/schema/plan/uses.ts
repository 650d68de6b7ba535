import { Formulas } from "../../formula/formulas";
import { namesIn } from "../../formula/saved";
import type { Labelled } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import { type Field, type Model, type SavedName, targetIds } from "../../models/definitions";
import { pathOf } from "../blueprint";
import { definitionsOf, type KindName } from "../kinds";
import { type Definition, fieldNames, type Owner } from "../kinds/kind";

/** A definition that needs others. */
export type Dependent = {
  path: string;
  needs: SavedName[];
  /** The labels that lead to it, such as Order › Total. */
  trail: Labelled[];
  /** Absent for what belongs to the site, such as a role. */
  model?: Model;
} & (
  | { kind: "title" | "lock" | "subtype" }
  | { kind: "field"; item: Field }
  | { kind: KindName; item: Definition }
);

function needsOf(field: Field): SavedName[] {
  const { settings, formulas, writes = {} } = field;
  return [
    ...[...targetIds(field), settings.through ?? []].flat().map((model) => ({ model })),
    ...fieldNames(settings.from, settings.steps, Object.keys(writes).map(Number)),
    ...[...Object.values(formulas), ...Object.values(writes)].flatMap(namesIn),
  ];
}

function dependentsInLists(catalog: Catalog, owner: Owner): Dependent[] {
  const model = "key" in owner ? owner : undefined;
  return definitionsOf(owner).map(({ kind, item, place }) => {
    const formulas = kind.formulas(Formulas.of(catalog), item, place);
    const needs = [...(kind.needs?.(item) ?? []), ...formulas.flatMap(({ saved }) => namesIn(saved))];
    const trail = [model, kind.labelOf ? kind.labelOf(item) : item].filter((part) => part !== undefined);
    return { kind: kind.name, item, model, path: place.path, needs, trail };
  });
}

function dependentsIn(catalog: Catalog, model: Model): Dependent[] {
  const [path, trail] = [pathOf(model), [model]];
  return [
    { kind: "title", model, path: `${path}.title`, trail, needs: namesIn(model.formulas.title ?? []) },
    { kind: "lock", model, path: `${path}.lock`, trail, needs: namesIn(model.lock?.when ?? []) },
    ...dependentsInLists(catalog, model),
    { kind: "subtype", model, path, trail, needs: model.extends ? [{ model: model.extends }] : [] },
    ...model.fields.map((item): Dependent => ({
      kind: "field",
      item,
      model,
      path: pathOf(model, item),
      trail: [model, item],
      needs: needsOf(item),
    })),
  ];
}

/** Every definition, with what it cannot do without. Layouts are left out, since a removed field simply leaves them. */
export function allDependents(catalog: Catalog): Dependent[] {
  const { definitions } = catalog;
  return [
    ...definitions.models.flatMap((model) => dependentsIn(catalog, model)),
    ...dependentsInLists(catalog, definitions),
  ];
}

/** What reads a field, directly or by way of computed fields. The nearest come first. */
export function dependentsOf(catalog: Catalog, field: Field): Dependent[] {
  const all = allDependents(catalog).filter((other) => other.kind !== "field" || other.item.id !== field.id);
  const found = new Set<Dependent>();
  const affected = new Set([field.id]);
  for (const id of affected) {
    const isIt = (name: SavedName): boolean =>
      "field" in name ? name.field === id : "reverse" in name && name.reverse === id;
    for (const dependent of all.filter(({ needs }) => needs.some(isIt))) {
      found.add(dependent);
      if (dependent.kind !== "field") continue;
      if (namesIn(dependent.item.formulas.formula ?? []).some(isIt)) affected.add(dependent.item.id);
    }
  }
  return [...found];
}

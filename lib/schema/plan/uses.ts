import { namesIn } from "../../formula/saved";
import type { Catalog } from "../../models/catalog";
import { type Field, type Model, type Rule, type SavedName, targetIds } from "../../models/definitions";
import type { Role } from "../../models/roles";
import { fieldsOfChart, type View } from "../../models/views";

/** A definition that needs others. */
export type Dependent = { path: string; needs: SavedName[] } & (
  | { kind: "title" | "subtype"; model: Model }
  | { kind: "field"; model: Model; field: Field }
  | { kind: "rule"; model: Model; rule: Rule }
  | { kind: "view"; model: Model; view: View }
  | { kind: "role"; role: Role }
);

const asFields = (...ids: (number | number[] | undefined)[]): SavedName[] =>
  ids.flatMap((id) => id ?? []).map((field) => ({ field }));

function needsOf(field: Field): SavedName[] {
  const { settings, formulas, writes = {} } = field;
  return [
    ...[...targetIds(field), settings.through ?? []].flat().map((model) => ({ model })),
    ...asFields(settings.from, settings.steps, Object.keys(writes).map(Number)),
    ...[...Object.values(formulas), ...Object.values(writes)].flatMap(namesIn),
  ];
}

function dependentsIn(model: Model): Dependent[] {
  const { key, formulas, rules = [], views = [], fields } = model;
  return [
    { kind: "title", model, path: `${key}.title`, needs: namesIn(formulas.title ?? []) },
    ...rules.map((rule): Dependent => {
      const needs = [...asFields(rule.fields, rule.start, rule.end), ...namesIn(rule.formula ?? [])];
      return { kind: "rule", model, rule, path: `${key}.${rule.key}`, needs };
    }),
    ...views.map((view): Dependent => {
      const needs = [...namesIn(view.filter ?? []), ...asFields(view.chart && fieldsOfChart(view.chart))];
      return { kind: "view", model, view, path: `${key}.views.${view.key}`, needs };
    }),
    { kind: "subtype", model, path: key, needs: model.extends ? [{ model: model.extends }] : [] },
    ...fields.map((field): Dependent => ({
      kind: "field",
      model,
      field,
      path: `${key}.${field.key}`,
      needs: needsOf(field),
    })),
  ];
}

/** Every definition, with what it could not do without. A layout only mentions fields, so it is not one of them. */
export function allDependents({ definitions, roles }: Catalog): Dependent[] {
  return [
    ...definitions.models.flatMap(dependentsIn),
    ...roles.map((role): Dependent => {
      const needs = role.grants.flatMap(({ where = [] }) => namesIn(where));
      return { kind: "role", role, path: `roles.${role.key}`, needs };
    }),
  ];
}

/** What reads a field, directly or by way of computed fields. The nearest come first. */
export function dependentsOf(catalog: Catalog, field: Field): Dependent[] {
  const all = allDependents(catalog).filter((other) => other.kind !== "field" || other.field.id !== field.id);
  const found = new Set<Dependent>();
  const affected = new Set([field.id]);
  for (const id of affected) {
    const isIt = (name: SavedName): boolean =>
      "field" in name ? name.field === id : "reverse" in name && name.reverse === id;
    for (const dependent of all.filter(({ needs }) => needs.some(isIt))) {
      found.add(dependent);
      if (dependent.kind !== "field") continue;
      if (namesIn(dependent.field.formulas.formula ?? []).some(isIt)) affected.add(dependent.field.id);
    }
  }
  return [...found];
}

import { type Checked, checkFormula } from "./check";
import { BOOLEAN } from "./conversions";
import { Formulas, unlessBroken } from "./formulas";
import { writeFormula } from "./saved";
import type { Catalog } from "../models/catalog";
import {
  type Field,
  type FieldFormulaRole,
  fieldFormulaRoles,
  type Model,
  ownFields,
  type SavedFormula,
  writtenFields,
} from "../models/definitions";
import type { SavedSelection } from "../models/views";

/** One formula of the definitions. */
export interface DefinedFormula {
  role: FieldFormulaRole | "title" | "rule" | "view" | "writes" | "grant";
  model: Model;
  field?: Field;
  /** Its place in a blueprint. */
  path: string;
  saved: SavedFormula;
  /** Throws `FormulaError`, or `BrokenDependency` for a fault in another formula. */
  check(): Checked;
  replace(saved: SavedFormula): void;
}

function heldBy<Name extends string | number>(
  holder: Partial<Record<Name, SavedFormula>>,
  name: Name,
  formula: Omit<DefinedFormula, "saved" | "replace">,
): DefinedFormula[] {
  const saved = holder[name];
  return saved ? [{ ...formula, saved, replace: (replacement) => (holder[name] = replacement) }] : [];
}

function ofField(formulas: Formulas, model: Model, field: Field): DefinedFormula[] {
  const path = `models.${model.key}.fields.${field.key}`;
  const hasTarget = formulas.catalog.targetsOf(field).length > 0;
  return [
    ...fieldFormulaRoles
      .filter((role) => role !== "choices" || hasTarget)
      .flatMap((role) =>
        heldBy(field.formulas, role, {
          role,
          model,
          field,
          path: `${path}.${role}`,
          check: () => formulas.checkField(field, role),
        }),
      ),
    ...writtenFields(model, field).flatMap((target) =>
      heldBy(field.writes ?? {}, target.id, {
        role: "writes",
        model,
        field,
        path: `${path}.writes.${target.key}`,
        check: () => formulas.checkWrite(field, target),
      }),
    ),
  ];
}

export function filterOf(
  catalog: Catalog,
  model: Model,
  view: SavedSelection,
  path: string,
): DefinedFormula[] {
  const scope = { subject: model, allowsUser: true };
  const check = (): Checked =>
    checkFormula(writeFormula(view.filter ?? [], catalog), Formulas.of(catalog), scope, BOOLEAN);
  return heldBy(view, "filter", { role: "view", model, path, check });
}

function ofModel(formulas: Formulas, model: Model): DefinedFormula[] {
  const path = `models.${model.key}`;
  return [
    ...heldBy(model.formulas, "title", {
      role: "title",
      model,
      path: `${path}.title`,
      check: () => formulas.checkTitle(model),
    }),
    ...(model.rules ?? []).flatMap((rule) =>
      heldBy(rule, "formula", {
        role: "rule",
        model,
        path: `${path}.rules.${rule.key}.formula`,
        check: () => formulas.checkRule(model, rule),
      }),
    ),
    ...(model.views ?? []).flatMap((view) =>
      filterOf(formulas.catalog, model, view, `${path}.views.${view.key}.filter`),
    ),
    ...ownFields(model).flatMap((field) => ofField(formulas, model, field)),
  ];
}

export function formulasIn(catalog: Catalog): DefinedFormula[] {
  const formulas = Formulas.of(catalog);
  return [
    ...catalog.models.flatMap((model) => ofModel(formulas, model)),
    ...catalog.roles.flatMap((role) =>
      role.grants.flatMap((grant, index) =>
        heldBy(grant, "where", {
          role: "grant",
          model: catalog.modelById(grant.model),
          path: `roles.${role.key}.grants.${index}.where`,
          check: () => formulas.checkGrant(role, grant),
        }),
      ),
    ),
  ];
}

const broken = new WeakMap<Catalog, DefinedFormula[]>();

/** Those that do not pass their check. No change of definitions makes one, but a damaged document can hold any. */
export function brokenFormulas(catalog: Catalog): DefinedFormula[] {
  const found = broken.get(catalog) ?? formulasIn(catalog).filter(({ check }) => !unlessBroken(check));
  broken.set(catalog, found);
  return found;
}

/** The same for a formula before and after a change that leaves it alone, whatever is renamed. */
export function identityOf({ role, model, field, saved }: DefinedFormula): string {
  return JSON.stringify([role, model.id, field?.id, saved]);
}

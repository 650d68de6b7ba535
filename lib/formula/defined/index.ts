import type { Checked } from "../check";
import { Formulas, unlessBroken } from "../formulas";
import type { Catalog } from "../../models/catalog";
import {
  type Field,
  fieldFormulaRoles,
  type Model,
  ownFields,
  type Rule,
  type SavedFormula,
  writtenFields,
} from "../../models/definitions";

/** One formula of the definitions. */
export interface DefinedFormula {
  /** The property that holds it, such as `visibleWhen`, or else what it belongs to, such as `view`. */
  role: string;
  model: Model;
  field?: Field;
  /** Its place in a blueprint. */
  path: string;
  saved: SavedFormula;
  /** Throws `FormulaError`, or `BrokenDependency` for a fault in another formula. */
  check(): Checked;
  replace(saved: SavedFormula): void;
}

/** The formula in one property of `holder`, as a list that is empty if there is none. */
export function heldBy<Name extends string | number>(
  holder: Partial<Record<Name, SavedFormula>>,
  name: Name,
  formula: Omit<DefinedFormula, "saved" | "replace">,
): DefinedFormula[] {
  const saved = holder[name];
  return saved ? [{ ...formula, saved, replace: (replacement) => (holder[name] = replacement) }] : [];
}

export function formulasOfField(formulas: Formulas, model: Model, field: Field): DefinedFormula[] {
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

export function formulasOfTitle(formulas: Formulas, model: Model): DefinedFormula[] {
  const path = `models.${model.key}.title`;
  return heldBy(model.formulas, "title", {
    role: "title",
    model,
    path,
    check: () => formulas.checkTitle(model),
  });
}

export function formulasOfLock(formulas: Formulas, model: Model): DefinedFormula[] {
  const path = `models.${model.key}.lock.when`;
  const check = (): Checked => formulas.checkLock(model);
  return model.lock ? heldBy(model.lock, "when", { role: "lock", model, path, check }) : [];
}

export function formulasOfRule(formulas: Formulas, model: Model, rule: Rule): DefinedFormula[] {
  const at = (name: string) => ({
    role: "rule",
    model,
    path: `models.${model.key}.rules.${rule.key}.${name}`,
  });
  return [
    ...heldBy(rule, "formula", { ...at("formula"), check: () => formulas.checkRule(model, rule) }),
    ...heldBy(rule, "where", { ...at("where"), check: () => formulas.checkRuleCondition(model, rule) }),
  ];
}

export function formulasOfSaves(catalog: Catalog): DefinedFormula[] {
  const formulas = Formulas.of(catalog);
  return catalog.models.flatMap((model) => [
    ...formulasOfTitle(formulas, model),
    ...formulasOfLock(formulas, model),
    ...(model.rules ?? []).flatMap((rule) => formulasOfRule(formulas, model, rule)),
    ...ownFields(model).flatMap((field) => formulasOfField(formulas, model, field)),
  ]);
}

const broken = new WeakMap<Catalog, DefinedFormula[]>();

/** The formulas that a save needs and that fail their check. Only a damaged document has any. */
export function brokenFormulas(catalog: Catalog): DefinedFormula[] {
  const found = broken.get(catalog) ?? formulasOfSaves(catalog).filter(({ check }) => !unlessBroken(check));
  broken.set(catalog, found);
  return found;
}

/** The same for a formula before and after a change that leaves it alone, whatever is renamed. */
export function identityOf({ role, model, field, saved }: DefinedFormula): string {
  return JSON.stringify([role, model.id, field?.id, saved]);
}

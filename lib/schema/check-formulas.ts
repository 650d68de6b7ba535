import { type Checked, checkFormula } from "../formula/check";
import { BOOLEAN } from "../formula/conversions";
import { FormulaError } from "../formula/error";
import { BrokenDependency, Formulas } from "../formula/formulas";
import { namesIn, saveFormula, writeFormula, writeName } from "../formula/saved";
import { isNumber } from "../formula/signatures";
import { named } from "../i18n/text";
import type { Catalog } from "../models/catalog";
import {
  type Field,
  fieldFormulaRoles,
  fieldsByIds,
  writtenFields,
  type Model,
  ownFields,
  type SavedFormula,
} from "../models/definitions";
import { pathOf } from "./blueprint";
import { grantPath } from "./check-roles";
import type { Draft } from "./draft";
import { checkChart } from "./selection";

/** The settings that only make sense for one type of result. */
function checkResult(draft: Draft, formulas: Formulas, model: Model, field: Field): void {
  const source = formulas.catalog.findField(field.settings.from)?.field;
  if (source && formulas.value(model, source).type.kind !== "text") {
    draft.report(pathOf(model, field, "from"), "slug_source", { field: named(field) });
  }
  const result = formulas.find(field, "formula");
  const [target] = formulas.catalog.targetsOf(field);
  for (const step of target ? fieldsByIds(target, field.settings.steps ?? []) : []) {
    const { kind } = formulas.value(target ?? model, step).type;
    if (["set", "list", "json", "file"].includes(kind)) {
      draft.report(pathOf(model, field, "steps"), "step_unsuitable", { field: named(step) });
    }
  }
  // A file is checked against the actor's rights only where it is attached.
  if (field.writes && (result?.type.kind === "set" || result?.type.kind === "file")) {
    draft.report(pathOf(model, field, "writes"), "setting_inapplicable", {
      field: named(field),
      name: "writes",
    });
  }
  if (!result || isNumber(result.type)) return;
  for (const name of Object.keys(field.settings)) {
    draft.report(pathOf(model, field, name), "setting_needs_number", { name });
  }
}

/** Checks every formula against the new definitions, and turns the names in those that pass into ids. */
export function checkFormulas(draft: Draft, catalog: Catalog): void {
  const formulas = Formulas.of(catalog);
  const bind = <Role extends string | number>(
    saved: Partial<Record<Role, SavedFormula>>,
    role: Role,
    path: string,
    check: () => Checked,
  ): void => {
    const formula = saved[role];
    // The use of something that is being removed has been reported already, and better.
    if (!formula || namesIn(formula).some((name) => writeName(name, catalog) === undefined)) return;
    try {
      saved[role] = saveFormula(writeFormula(formula, catalog), check());
    } catch (error) {
      if (error instanceof FormulaError) draft.problems.push(error.at(path));
      else if (!(error instanceof BrokenDependency)) throw error;
    }
  };
  for (const model of catalog.models) {
    bind(model.formulas, "title", `${pathOf(model)}.title`, () => formulas.checkTitle(model));
    for (const rule of model.rules ?? []) {
      bind(rule, "formula", `${pathOf(model)}.rules.${rule.key}.formula`, () =>
        formulas.checkRule(model, rule),
      );
    }
    for (const view of model.views ?? []) {
      const scope = { subject: model, allowsUser: true, saved: true };
      bind(view, "filter", `${pathOf(model)}.views.${view.key}.filter`, () =>
        checkFormula(writeFormula(view.filter ?? [], catalog), formulas, scope, BOOLEAN),
      );
    }
    for (const field of ownFields(model)) {
      for (const role of fieldFormulaRoles) {
        if (role === "choices" && catalog.targetsOf(field).length === 0) continue;
        bind(field.formulas, role, pathOf(model, field, role), () => formulas.checkField(field, role));
      }
      for (const target of writtenFields(model, field)) {
        bind(field.writes ?? {}, target.id, pathOf(model, field, `writes.${target.key}`), () =>
          formulas.checkWrite(field, target),
        );
      }
    }
  }
  for (const role of catalog.roles) {
    for (const grant of role.grants) {
      bind(grant, "where", `${grantPath(role, grant)}.where`, () => formulas.checkGrant(role, grant));
    }
  }
  if (draft.problems.length > 0) return;
  for (const model of catalog.models) {
    for (const field of ownFields(model)) checkResult(draft, formulas, model, field);
    for (const { key, chart } of model.views ?? []) {
      if (chart) draft.reportUnder(`${pathOf(model)}.views.${key}`, checkChart(formulas, chart));
    }
  }
}

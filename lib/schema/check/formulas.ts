import { type DefinedFormula, identityOf } from "../../formula/defined";
import { FormulaError } from "../../formula/error";
import { Formulas, isFault, unlessBroken } from "../../formula/formulas";
import { unfollowedRename } from "../../formula/saved/renames";
import {
  keyUsesOf,
  requireKnownKeys,
  namesIn,
  saveFormula,
  writeFormula,
  writeName,
} from "../../formula/saved";
import { isNumber } from "../../formula/functions/signatures";
import { named } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import { type Field, fieldsByIds, type Model, ownFields } from "../../models/definitions";
import { quotable } from "../../problems";
import { pathOf } from "../blueprint";
import type { Draft } from "../draft";
import { definitionsOf, formulasIn } from "../kinds";
import type { Owner } from "../kinds/kind";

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
  const ofCurrency = field.formulas.currencyFormula ? ["currencyFormula"] : [];
  if (field.formulas.currencyFormula && field.settings.percent) {
    draft.report(pathOf(model, field, "percent"), "currency_and_percent", { field: named(field) });
  }
  if (!result || isNumber(result.type)) return;
  for (const name of [...Object.keys(field.settings), ...ofCurrency]) {
    draft.report(pathOf(model, field, name), "setting_needs_number", { name });
  }
}

/** `old` is the same formula before the change, if the change leaves its text alone. */
function checkAndSave(draft: Draft, catalog: Catalog, formula: DefinedFormula, old?: DefinedFormula): void {
  const { path, saved } = formula;
  const text = writeFormula(saved, catalog);
  const checked = formula.check();
  const before = old && unlessBroken(() => ({ catalog: draft.before, checked: old.check() }));

  const wasUnknown = before ? keyUsesOf(before.checked, before.catalog).unknown.map((key) => key.text) : [];
  requireKnownKeys(checked, catalog, wasUnknown);
  const name = before && unfollowedRename(before, { catalog, checked });
  if (name) draft.report(path, "rename_changes_formula", { name, formula: quotable(text) });
  formula.replace(saveFormula(text, checked, catalog));
}

/**
 * Checks every formula against the new definitions, and turns the names in those that pass into ids. A fault that was
 * there before is not this change's, and does not hold it up.
 */
export function checkFormulas(draft: Draft, catalog: Catalog): void {
  const olds = new Map(formulasIn(draft.before).map((old) => [identityOf(old), old]));
  for (const formula of formulasIn(catalog)) {
    // `checkUsage` has already reported the use of something that is being removed, with a clearer message.
    if (namesIn(formula.saved).some((name) => writeName(name, catalog) === undefined)) continue;
    const old = olds.get(identityOf(formula));
    try {
      checkAndSave(draft, catalog, formula, old);
    } catch (error) {
      if (!isFault(error)) throw error;
      const wasBroken = old && !unlessBroken(old.check);
      if (error instanceof FormulaError && !wasBroken) draft.problems.push(error.at(formula.path));
    }
  }
  if (draft.problems.length > 0) return;
  const formulas = Formulas.of(catalog);
  const checkTypes = (owner: Owner): void => {
    for (const { kind, item, place } of definitionsOf(owner)) kind.checkTypes?.(draft, formulas, item, place);
  };
  for (const model of catalog.models) {
    for (const field of ownFields(model)) checkResult(draft, formulas, model, field);
    checkTypes(model);
  }
  checkTypes(catalog.definitions);
}

import { inputFormulaRoles, checkInputFormula, inputsOfAction, whenOf } from "../../formula/defined/actions";
import { Formulas, unlessBroken } from "../../formula/formulas";
import type { Catalog, OwnedAction } from "../../models/catalog";
import type { ModelAction } from "../../models/definitions";
import { type CheckedSteps, checkSteps } from "../steps";

const cache = new WeakMap<Catalog, Map<ModelAction, CheckedSteps>>();

function check(catalog: Catalog, owned: OwnedAction): CheckedSteps {
  const formulas = Formulas.of(catalog);
  const { model, action } = owned;
  const checked = checkSteps(catalog, model, action.steps, inputsOfAction(formulas, owned));
  const ofInputs = (action.ask ?? []).flatMap((input) =>
    inputFormulaRoles
      .filter((role) => input.formulas[role])
      .map((role) => unlessBroken(() => checkInputFormula(formulas, owned, input, role))?.expression),
  );
  for (const read of [whenOf(formulas, owned), ...ofInputs]) if (read) checked.footprint.reads(read);
  for (const { id } of action.ask?.flatMap((input) => catalog.targetsOf(input)) ?? []) {
    checked.footprint.models.add(id);
  }
  return checked;
}

/** An action's steps, checked once for each version of the definitions. Their footprint covers the whole action. */
export function stepsOf(catalog: Catalog, owned: OwnedAction): CheckedSteps {
  const known = cache.get(catalog) ?? new Map<ModelAction, CheckedSteps>();
  cache.set(catalog, known);
  const checked = known.get(owned.action) ?? check(catalog, owned);
  known.set(owned.action, checked);
  return checked;
}

/** Pairs of a model and another that one of its actions reads or writes. */
export function modelsReached(catalog: Catalog): [number, number][] {
  return catalog.allActions.flatMap((owned) =>
    [...stepsOf(catalog, owned).footprint.models].map((id): [number, number] => [owned.model.id, id]),
  );
}

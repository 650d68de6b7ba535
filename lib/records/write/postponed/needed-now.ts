import { fieldsInConditions } from "../../../access/conditions";
import { rightsOf } from "../../../access/rights";
import { formulasOfSaves } from "../../../formula/defined";
import { fieldOf, partsOf } from "../../../formula/expression";
import { Formulas, unlessBroken } from "../../../formula/formulas";
import type { Field, Model } from "../../../models/definitions";
import type { Context } from "../../../query/context";
import { derivations } from "../defaults/derivations";

/** These count only through whatever reads them, or read the record as it was before the write. */
const NOT_NEEDED_NOW = ["formula", "currencyFormula", "title", "lock", "readOnlyWhen"];

/**
 * The fields that are read while a record of the model is being saved: by its defaults, slugs and conditions, or by the
 * actor's grants. A number or a total among them cannot be postponed.
 */
export function fieldsNeededNow(
  context: Context,
  model: Model,
  { withRules }: { withRules: boolean },
): Set<Field> {
  const { catalog } = context;
  const root = catalog.rootOf(model);
  const expressions = [
    ...formulasOfSaves(catalog)
      .filter((formula) => catalog.rootOf(formula.model) === root && !NOT_NEEDED_NOW.includes(formula.role))
      .filter(({ role }) => withRules || role !== "rule")
      .flatMap(({ check }) => unlessBroken(check)?.expression ?? []),
    ...catalog
      .family(root)
      .flatMap((member) => [
        ...(unlessBroken(() => derivations(Formulas.of(catalog), member))?.values() ?? []),
      ]),
  ];
  const parts = expressions.flatMap((expression) => partsOf(expression, { deep: true }));
  const grants = catalog.models.flatMap((any) => rightsOf(context).grantsOn(any));
  return new Set([
    ...fieldsInConditions(catalog, grants),
    ...parts.flatMap(({ part }) => fieldOf(part) ?? []),
  ]);
}

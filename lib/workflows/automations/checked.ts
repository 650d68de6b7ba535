import { checkAutomationAt, checkAutomationWhen } from "../../formula/defined/automations";
import { dependenciesOf, type Read } from "../../formula/dependencies";
import { type Expression, fieldOf, partsOf } from "../../formula/expression";
import { Formulas, isFault, unlessBroken } from "../../formula/formulas";
import { type Automation, firesOn, isEnabled } from "../../models/automations";
import type { Catalog, OwnedAutomation } from "../../models/catalog";
import { type CheckedSteps, checkSteps } from "../steps";
import { oldPartsOf } from "../steps/checker";

/** An automation after checking. With a fault in any formula it has no `steps`. */
export interface CheckedAutomation extends CheckedSteps, OwnedAutomation {
  when?: Expression;
  at?: Expression;
  /** Whether any step writes records. The others only send messages. */
  writes: boolean;
  /** The ids of the fields that its formulas read. */
  fieldsRead: Set<number>;
  /** For `match`: the changes that can affect `when`. */
  reads: Read[];
}

const cache = new WeakMap<Catalog, Map<Automation, CheckedAutomation>>();

function check(catalog: Catalog, owned: OwnedAutomation): CheckedAutomation {
  const formulas = Formulas.of(catalog);
  const { model, automation } = owned;
  const checked = checkSteps(catalog, model, automation.steps, undefined, {
    mayBeDeleted: firesOn(automation, "delete"),
  });
  const when = automation.when && unlessBroken(() => checkAutomationWhen(formulas, owned))?.expression;
  const at = automation.at && unlessBroken(() => checkAutomationAt(formulas, owned))?.expression;
  for (const read of [when, at]) if (read) checked.footprint.reads(read);
  const oldParts = when ? oldPartsOf(when) : [];
  if (!oldParts) checked.problems.push({ path: "when", code: "step_old_whole" });
  const isSound =
    oldParts && Boolean(when) === Boolean(automation.when) && Boolean(at) === Boolean(automation.at);
  const ofSteps = checked.formulas.flatMap(({ result, isTarget }) =>
    isFault(result) || isTarget ? [] : result.expression,
  );
  const parts = [...ofSteps, ...(when ? [when] : [])].flatMap((one) => partsOf(one, { deep: true }));
  return {
    ...{ ...checked, automation, when, at },
    writes: checked.footprint.hasWrites,
    fieldsRead: new Set(parts.flatMap(({ part }) => fieldOf(part)?.id ?? [])),
    reads: when && firesOn(automation, "match") ? dependenciesOf(catalog, when).reads : [],
    steps: isSound ? checked.steps : undefined,
    oldParts: [...checked.oldParts, ...(oldParts ?? [])],
  };
}

/** Checks it once for each version of the definitions. The footprint covers `when` and `at` too. */
export function checkedAutomation(catalog: Catalog, owned: OwnedAutomation): CheckedAutomation {
  const known = cache.get(catalog) ?? new Map<Automation, CheckedAutomation>();
  cache.set(catalog, known);
  const checked = known.get(owned.automation) ?? check(catalog, owned);
  known.set(owned.automation, checked);
  return checked;
}

const enabled = new WeakMap<Catalog, CheckedAutomation[]>();

/** In the order in which they fire: a model's as they are listed, after those that it inherits. */
export function enabledAutomations(catalog: Catalog): CheckedAutomation[] {
  const found =
    enabled.get(catalog) ??
    catalog.allAutomations
      .filter(({ automation }) => isEnabled(automation))
      .sort((a, b) => catalog.lineage(a.model).length - catalog.lineage(b.model).length)
      .map((owned) => checkedAutomation(catalog, owned));
  enabled.set(catalog, found);
  return found;
}

/** Pairs of a model and another that one of its automations reads or writes. */
export function modelsAutomated(catalog: Catalog): [number, number][] {
  return catalog.allAutomations.flatMap((owned) =>
    [...checkedAutomation(catalog, owned).footprint.models].map((id): [number, number] => [
      owned.model.id,
      id,
    ]),
  );
}

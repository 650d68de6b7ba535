import { rightsOf } from "../../access/rights";
import { allOf, type Sql } from "../../db/sql";
import { whenOf } from "../../formula/defined/actions";
import { Formulas } from "../../formula/formulas";
import type { OwnedAction } from "../../models/catalog";
import type { Projection, Reader } from "../../query/projection";
import type { Select } from "../../query/select";
import { store } from "../../store";

/** Whether a record is in a state for an action. The condition sees everything, whoever asks. A draft has no actions. */
export function isReadyFor(select: Select, owned: OwnedAction): Sql {
  const when = whenOf(Formulas.of(select.context.catalog), owned);
  const tests = [store.belongs(owned.model, select.source.alias), select.isFinished];
  return allOf(when ? [...tests, select.unrestricted.condition(when)] : tests);
}

/** Reads the keys of the actions that the actor may run on a record now. The past and the trash have none. */
export function projectActions(projection: Projection, select: Select): Reader<string[]> {
  const { context, model } = select;
  const rights = rightsOf(context);
  const offered = context.asOf || context.withTrash ? [] : context.catalog.familyActions(model);
  const readers = offered.flatMap((owned) => {
    const scope = rights.running(model, owned.action);
    if (scope === false) return [];
    const isOpen = projection.isTrue(allOf([isReadyFor(select, owned), select.test(scope) ?? []].flat()));
    return { key: owned.action.key, isOpen };
  });
  return (row) => readers.flatMap(({ key, isOpen }) => (isOpen(row) ? key : []));
}

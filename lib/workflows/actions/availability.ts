import type { Actor } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { allOf, sql } from "../../db/sql";
import type { OwnedAction } from "../../models/catalog";
import type { RecordLink } from "../../problems";
import { countRows } from "../../query/count";
import { sampleRecords } from "../../query/sample";
import type { Where } from "../../query/select";
import { checkTargets } from "../../records/bulk/targets";
import { reading } from "../../records/context";
import { isReadyFor } from "../../records/read/actions";
import type { Selection } from "../../records/read/selection";
import { grantedAction } from "./access";

/** How many of some records an action can run on now. */
export interface Availability {
  count: number;
  available: number;
  /** The first of the others. */
  unavailable: RecordLink[];
}

/** Narrows some records to those whose `actions` have this one, or to the others. */
export function whereAvailable(where: Where, owned: OwnedAction, isAvailable = true): Where {
  return (select) => {
    const scope = rightsOf(select.context).running(select.model, owned.action);
    const test = allOf([isReadyFor(select, owned), select.test(scope) ?? sql`true`]);
    return allOf([where(select), isAvailable ? test : sql`(${test}) IS NOT TRUE`]);
  };
}

export async function countAvailable(
  actor: Actor,
  modelKey: string,
  key: string,
  selection: Selection,
): Promise<Availability> {
  const context = await reading(actor);
  const model = context.catalog.model(modelKey);
  const where = await checkTargets(context, model, { action: "run", ...selection });
  const owned = grantedAction(context, model, key);
  const { value: available } = await countRows(context, model, whereAvailable(where, owned), "exact");
  const others = await sampleRecords(context, model, whereAvailable(where, owned, false));
  return { count: available + others.count, available, unavailable: others.records };
}

import type { Permit } from "../../access/permit";
import { rightsOf } from "../../access/rights";
import { named } from "../../i18n/text";
import { type Model, USER_MODEL_ID } from "../../models/definitions";
import { refusal } from "../../problems";
import type { WriteContext } from "../context";
import { findLinkOwners } from "../write/stage/link-owners";
import type { PendingRecord } from "../write/pending";
import { permitsFor, permitted } from "./permits";

/** Permission checks for records that a write changes indirectly, through their links, rows or references. */

const mayEdit = (permit: Permit | undefined): boolean =>
  !permit || (permit.may("read") && permit.may("update"));

/** Call this before the records change. Those that the actor may edit now must still be editable at the end. */
export async function keepInScope(context: WriteContext, model: Model, ids: string[]): Promise<void> {
  if (rightsOf(context).rows("update", model) === false) return;
  const permits = [...(await permitsFor(context, model, ids))];
  context.keptInScope.push({ model, ids: permits.flatMap(([id, permit]) => (mayEdit(permit) ? id : [])) });
}

export async function checkKeptInScope(context: WriteContext): Promise<void> {
  for (const { model, ids } of context.keptInScope.splice(0)) {
    const permits = await permitsFor(context, model, ids);
    if (![...permits.values()].every(mayEdit)) {
      throw refusal(403, "moves_out_of_scope", { model: named(model) });
    }
  }
}

/** Adding or removing a link always changes a field of its owner, which may be the actor's own `user` record. */
export async function guardLinkOwners(
  context: WriteContext,
  model: Model,
  links: PendingRecord[],
  removed: string[] = [],
): Promise<void> {
  const rights = rightsOf(context);
  if (rights.areFull) return;
  const self = String(context.actor.userId);
  for (const { model: owner, field, ids } of await findLinkOwners(context, model, links, removed)) {
    if (owner.id === USER_MODEL_ID && ids.includes(self) && rights.isDecisive(field)) {
      const unlocked = await permitted(context, owner, [self], (permit) => permit.maySet("update", field));
      if (unlocked.size === 0) throw refusal(403, "own_access", { field: named(field) });
    }
    await keepInScope(context, owner, ids);
  }
}

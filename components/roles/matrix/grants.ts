import { operator } from "@/lib/access/actor";
import { rightsOf } from "@/lib/access/rights";
import { unreadActions } from "@/lib/access/unread";
import { sameJson } from "@/lib/json";
import type { Catalog } from "@/lib/models/catalog";
import type { Model } from "@/lib/models/definitions";
import { type Action, actions, fieldLists, type Grant } from "@/lib/models/roles";
import type { GrantBlueprint } from "@/lib/schema/blueprint";
import { withRun } from "../running";

/** A role's grants as the rows of a matrix, and what ticking does to them. */

export interface Row {
  model: Model;
  /** Its place among the model's grants. A model with none still has a row, to be ticked. */
  place: number;
  grant?: GrantBlueprint;
}

export function grantsOn(grants: GrantBlueprint[], { key }: { key: string }): GrantBlueprint[] {
  return grants.filter(({ model }) => model === key);
}

export function rowsOf(grants: GrantBlueprint[], model: Model): Row[] {
  const own = grantsOn(grants, model);
  return own.length > 0 ? own.map((grant, place) => ({ model, place, grant })) : [{ model, place: 0 }];
}

export function isLimited(grant: GrantBlueprint): boolean {
  return grant.where !== undefined || fieldLists.some((list) => grant[list]);
}

/** Sets a row's grant. With none given it removes it. */
export function withGrant(grants: GrantBlueprint[], row: Row, ...grant: GrantBlueprint[]): GrantBlueprint[] {
  const old = grantsOn(grants, row.model)[row.place];
  return grants.toSpliced(old ? grants.indexOf(old) : grants.length, 1, ...grant);
}

/** Nobody can add a user's record, or write to a read-only table. */
export function possibleActions(catalog: Catalog, model: Model): Action[] {
  const rights = rightsOf({ catalog, actor: operator });
  return actions.filter((action) => catalog.family(model).some((member) => rights.may(action, member)));
}

/** What the role may do with every record of a subtype, by a grant on one of its ancestors. */
export function inheritedActions(catalog: Catalog, grants: GrantBlueprint[], model: Model): Action[] {
  const above = catalog
    .lineage(model)
    .flatMap((ancestor) => (ancestor === model ? [] : grantsOn(grants, ancestor)));
  return above.flatMap((grant) => (grant.where ? [] : grant.actions));
}

export function isRead(catalog: Catalog, grants: GrantBlueprint[], model: Model): boolean {
  return [...catalog.lineage(model), ...catalog.family(model)]
    .flatMap((related) => grantsOn(grants, related))
    .some((grant) => grant.actions.includes("read"));
}

/** The grant's actions that have no effect because the role lacks Read. */
export function unreadIn(catalog: Catalog, grants: GrantBlueprint[], grant: GrantBlueprint): Action[] {
  const stored = (one: GrantBlueprint): Grant => ({
    model: catalog.model(one.model).id,
    actions: one.actions,
  });
  return grant.actions.includes("read") ? [] : unreadActions(catalog, grants.map(stored), stored(grant));
}

/** Ticking an action adds Read if the role lacks it. Unticking Read removes the actions that need it. */
export function ticked(
  catalog: Catalog,
  grants: GrantBlueprint[],
  row: Row,
  changed: Action[],
  isOn: boolean,
): GrantBlueprint[] {
  const { model } = row;
  const grant = grantsOn(grants, model)[row.place] ?? { model: model.key, actions: [] };
  if (isOn) {
    const wanted = [...grant.actions, ...changed, ...(isRead(catalog, grants, model) ? [] : ["read"])];
    return withGrant(grants, row, { ...grant, actions: actions.filter((action) => wanted.includes(action)) });
  }
  const without = (one: GrantBlueprint, dropped: Action[]): GrantBlueprint => ({
    ...one,
    actions: one.actions.filter((action) => !dropped.includes(action)),
  });
  const after = withGrant(grants, row, without(grant, changed));
  if (!changed.includes("read")) return after;
  const withoutUnread = ({ run, ...one }: GrantBlueprint): GrantBlueprint =>
    without({ ...one, ...(run && isRead(catalog, after, model) && { run }) }, unreadIn(catalog, after, one));
  return after.map((one) => (one.model === model.key ? withoutUnread(one) : one));
}

/** Ticks one of the model's own actions, such as Approve. Its button is on the record's page, so it needs Read too. */
export function tickedRun(
  catalog: Catalog,
  grants: GrantBlueprint[],
  row: Row,
  key: string,
  isOn: boolean,
): GrantBlueprint[] {
  const before = isOn ? ticked(catalog, grants, row, [], true) : grants;
  const grant = grantsOn(before, row.model)[row.place];
  return grant ? withGrant(before, row, withRun(grant, key, isOn)) : before;
}

/**
 * Drops the grants that unticking has emptied. A stored grant with no actions stays, because it still affects links.
 */
export function withoutBlanks(grants: GrantBlueprint[], stored: GrantBlueprint[]): GrantBlueprint[] {
  return grants.filter(
    (grant) =>
      grant.actions.length > 0 || grant.run || isLimited(grant) || stored.some((old) => sameJson(old, grant)),
  );
}

export function agreeOn(key: string, one: GrantBlueprint[], other: GrantBlueprint[]): boolean {
  return sameJson(grantsOn(one, { key }), grantsOn(other, { key }));
}

/**
 * Applies edits that began at `base` on top of what is stored now. Where both changed a model, the stored grants win.
 */
export function rebased(
  edited: GrantBlueprint[],
  base: GrantBlueprint[],
  stored: GrantBlueprint[],
): GrantBlueprint[] {
  return [
    ...edited.filter(({ model }) => agreeOn(model, base, stored)),
    ...stored.filter(({ model }) => !agreeOn(model, base, stored)),
  ];
}

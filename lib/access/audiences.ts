import { usesRoot } from "../formula/expression";
import type { Catalog } from "../models/catalog";
import { type Actor, isAdministrator } from "./actor";
import { conditionOf } from "./conditions";

/** Actors with the same audience may read exactly the same, so one query serves them all. */
export function audienceOf(catalog: Catalog, actor: Actor): string {
  if (isAdministrator(actor)) return "all";
  const roles = catalog.roles.filter(({ id }) => actor.roles.includes(String(id)));
  const isPersonal = roles
    .flatMap(({ grants }) => grants.flatMap((grant) => conditionOf(catalog, grant) ?? []))
    .some((condition) => usesRoot(condition, "user"));
  return isPersonal ? `user ${actor.userId}` : `roles ${roles.map(({ id }) => id).join()}`;
}

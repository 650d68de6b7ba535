import { type Expression, fieldOf, partsOf } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import type { Catalog } from "../models/catalog";
import type { Field } from "../models/definitions";
import type { Grant } from "../models/roles";

/** What the `where` of grants says, and what it depends on. */

export function conditionOf(catalog: Catalog, grant: Grant): Expression | undefined {
  const role = grant.where && catalog.roles.find(({ grants }) => grants.includes(grant));
  if (grant.where && !role) throw new Error("This grant is of other definitions.");
  return role && Formulas.of(catalog).grant(role, grant);
}

function partsOfConditions(catalog: Catalog, grants: Grant[], deep: boolean): Expression[] {
  return grants
    .flatMap((grant) => conditionOf(catalog, grant) ?? [])
    .flatMap((condition) => partsOf(condition, { deep }).map(({ part }) => part));
}

/** The fields that the conditions of some grants read, through computed fields too. */
export function fieldsInConditions(catalog: Catalog, grants: Grant[]): Set<Field> {
  return new Set(partsOfConditions(catalog, grants, true).flatMap((part) => fieldOf(part) ?? []));
}

/** The fields that the condition of any role reads. */
export function decisiveFields(catalog: Catalog): Set<Field> {
  return fieldsInConditions(
    catalog,
    catalog.roles.flatMap((role) => role.grants),
  );
}

/** The stored fields that some conditions read straight from `$user`. */
export function fieldsOfUser(catalog: Catalog, grants: Grant[]): Field[] {
  return partsOfConditions(catalog, grants, false).flatMap((part) =>
    part.node === "field" && part.of.node === "root" && part.of.root === "user" ? part.field : [],
  );
}

import { unreadActions } from "../../access/unread";
import { named } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import { type Field, fieldsByIds } from "../../models/definitions";
import type { Grant, Role } from "../../models/roles";
import { isKeyField } from "../../models/tables";
import type { Draft } from "../draft";

export function grantPath(role: Role, grant: Grant): string {
  return `roles.${role.key}.grants.${role.grants.indexOf(grant)}`;
}

/**
 * Refuses Edit, Delete or Export with no Read. Adding the Read unasked would show records that nobody chose to show.
 * What the role already said is let be, so that its other grants can still be changed.
 */
export function checkReading(draft: Draft, catalog: Catalog, role: Role): void {
  const former = draft.before.roles.find(({ id }) => id === role.id)?.grants ?? [];
  for (const grant of role.grants) {
    const unread = unreadActions(catalog, role.grants, grant);
    if (unread.length === 0) continue;
    const known = former
      .filter(({ model }) => model === grant.model)
      .flatMap((old) => unreadActions(draft.before, former, old));
    const action = unread.find((one) => !known.includes(one));
    const model = named(catalog.modelById(grant.model));
    if (action) draft.report(`${grantPath(role, grant)}.actions`, "grant_needs_read", { action, model });
  }
}

/** Refuses what a grant says in vain, since whoever wrote it would rely on it. */
export function checkGrant(draft: Draft, catalog: Catalog, role: Role, grant: Grant): void {
  const model = catalog.modelById(grant.model);
  const listed = (ids: number[] = []): Field[] =>
    fieldsByIds({ ...model, fields: catalog.familyFields(model) }, ids);
  const path = grantPath(role, grant);
  for (const field of listed(grant.reveal)) {
    if (!field.formulas.formula) {
      draft.report(`${path}.reveal`, "reveal_not_computed", { name: named(field) });
    } else if (grant.hide?.includes(field.id)) {
      draft.report(`${path}.reveal`, "reveal_hidden", { name: named(field) });
    }
  }
  for (const field of listed(grant.hide).filter((hidden) => isKeyField(model, hidden))) {
    draft.report(`${path}.hide`, "hide_key", { name: named(field) });
  }
  if (grant.unlock && !model.builtIn) draft.report(`${path}.unlock`, "unlock_not_user");
}

import type { Catalog } from "../models/catalog";
import type { Model } from "../models/definitions";
import type { Action, Grant } from "../models/roles";
import { Rights } from "./rights";

/** The actions that are useless without Read. Create is not among them: a role may create what it cannot read. */
const actionsNeedingRead: Action[] = ["update", "delete", "export"];

/** Deleting a record also deletes or edits those that refer to it, which takes a grant but no reading. */
function followsFromDelete(rights: Rights, action: Action, model: Model): boolean {
  const { catalog } = rights;
  const rule = action === "delete" ? "cascade" : action === "update" ? "clear" : undefined;
  const references = catalog.familyFields(model).filter(({ settings }) => rule && settings.onDelete === rule);
  return references
    .flatMap((field) => catalog.targetsOf(field))
    .some((target) => target !== model && rights.grantsOn(target, "delete").length > 0);
}

/** The actions of one of a role's grants that do nothing, because the role reads no record of that model. */
export function unreadActions(catalog: Catalog, grants: Grant[], grant: Grant): Action[] {
  const model = catalog.findModel(grant.model);
  if (!model || grant.actions.includes("read")) return [];
  const standing = grants.filter((other) => catalog.findModel(other.model));
  const rights = new Rights(catalog, false, standing, false);
  if (rights.reaches(model)) return [];
  return grant.actions.filter(
    (action) => actionsNeedingRead.includes(action) && !followsFromDelete(rights, action, model),
  );
}

import type { Catalog } from "@/lib/models/catalog";
import type { Model } from "@/lib/models/definitions";
import type { ActionBlueprint } from "@/lib/schema/blueprint";
import { exportAction } from "@/lib/schema/kinds/actions";
import { modelChange, type Patch } from "../editing/patches";

export interface DeclaredAction {
  owner: Model;
  action: ActionBlueprint;
}

/** The actions that a model's records have, its ancestors' included. */
export function actionsOf(catalog: Catalog, model: Model): DeclaredAction[] {
  return catalog
    .actionsOf(model)
    .map((owned) => ({ owner: owned.model, action: exportAction(catalog, owned.action) }));
}

/** Those of sibling subtypes count, since a grant on their parent could not tell namesakes apart. */
export function takenActionKeys(catalog: Catalog, model: Model): string[] {
  return catalog.familyActions(catalog.rootOf(model)).map(({ action }) => action.key);
}

/** Fields and the reverses of references share their names. */
export function takenFieldKeys(catalog: Catalog, model: Model): string[] {
  const relations = catalog.family(model).flatMap((member) => catalog.relationsOf(member));
  return [...catalog.familyFields(model), ...relations].map(({ key }) => key);
}

export function actionsChange(modelKey: string, actions: Patch[]): Patch {
  return modelChange({ key: modelKey, actions });
}

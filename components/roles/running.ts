import type { Catalog } from "@/lib/models/catalog";
import type { Model, ModelAction } from "@/lib/models/definitions";
import { ownedRelations } from "@/lib/models/ownership";
import { type GrantBlueprint, withoutUndefined } from "@/lib/schema/blueprint";
import { exportRole } from "@/lib/schema/kinds/roles";
import type { Patch } from "../designer/editing/patches";
import { rowCondition } from "./matrix/row-condition";

/** Who may run an action, as ticks for whole roles rather than for their grants. */

export interface Runners {
  action: string;
  /** Its stored key, if it is being renamed. */
  formerKey?: string;
  /** By key. No other role may run it. */
  roles: string[];
}

/** A grant on a parent or on a subtype covers some of the model's records too. */
const concerns = (catalog: Catalog, model: Model, grant: GrantBlueprint): boolean =>
  [...catalog.lineage(model), ...catalog.family(model)].some(({ key }) => key === grant.model);

/** The actions that a grant on a model can name. Subtypes may share a key. */
export function runnableOn(catalog: Catalog, model: Model): ModelAction[] {
  return [...new Map(catalog.familyActions(model).map(({ action }) => [action.key, action])).values()];
}

export function withRun(grant: GrantBlueprint, action: string, isOn: boolean): GrantBlueprint {
  const run = [...(grant.run ?? []).filter((key) => key !== action), ...(isOn ? [action] : [])];
  return withoutUndefined({ ...grant, run: run.length > 0 ? run : undefined });
}

/** The grants that say which records a role works on: those that let it edit, or else those that let it read. */
export function workingGrants(catalog: Catalog, model: Model, grants: GrantBlueprint[]): GrantBlueprint[] {
  const [editing = [], reading = []] = (["update", "read"] as const).map((action) =>
    grants.filter((grant) => concerns(catalog, model, grant) && grant.actions.includes(action)),
  );
  return editing.length > 0 ? editing : reading;
}

export function rolesRunning(catalog: Catalog, model: Model, action: string): string[] {
  const runs = (grant: GrantBlueprint): boolean =>
    concerns(catalog, model, grant) && (grant.run?.includes(action) ?? false);
  return catalog.roles.filter((role) => exportRole(catalog, role).grants.some(runs)).map(({ key }) => key);
}

/** Adds a grant, and the reading of its records' rows. Without them an approver would see a total of nothing. */
function withRows(catalog: Catalog, given: GrantBlueprint[], grant: GrantBlueprint): GrantBlueprint[] {
  return ownedRelations(catalog, catalog.model(grant.model)).reduce(
    (grants, { target, field }) => {
      if (workingGrants(catalog, target, grants).length > 0) return grants;
      const where = rowCondition(catalog, grant, target, field.key);
      return withRows(catalog, grants, { model: target.key, actions: ["read"], ...(where && { where }) });
    },
    [...given, grant],
  );
}

/** The models that a role comes to read by being allowed to run an action. */
export function gainedReading(catalog: Catalog, model: Model, grants: GrantBlueprint[]): Model[] {
  const added = allowed(catalog, model, grants, "").slice(grants.length);
  return added.map((grant) => catalog.model(grant.model));
}

function allowed(catalog: Catalog, model: Model, grants: GrantBlueprint[], action: string): GrantBlueprint[] {
  const working = workingGrants(catalog, model, grants);
  if (working.length === 0) {
    return withRows(catalog, grants, { model: model.key, actions: ["read"], run: [action] });
  }
  return grants.map((grant) => (working.includes(grant) ? withRun(grant, action, true) : grant));
}

/** The roles that change, as a blueprint's entries. One that keeps its tick keeps its grants as they are. */
export function runnersPatch(catalog: Catalog, model: Model, runners: Runners[]): Patch[] | undefined {
  const changed = catalog.roles.map((role) => {
    const stored = exportRole(catalog, role).grants;
    const grants = runners.reduce((before, { action, formerKey = action, roles }) => {
      const isOn = roles.includes(role.key);
      if (isOn === rolesRunning(catalog, model, formerKey).includes(role.key)) return before;
      return isOn
        ? allowed(catalog, model, before, action)
        : before.map((grant) => (concerns(catalog, model, grant) ? withRun(grant, formerKey, false) : grant));
    }, stored);
    return grants === stored ? [] : [{ key: role.key, grants }];
  });
  return changed.flat().length > 0 ? changed.flat() : undefined;
}

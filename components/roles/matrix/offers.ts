import type { Catalog } from "@/lib/models/catalog";
import type { Model } from "@/lib/models/definitions";
import { type Action, actions } from "@/lib/models/roles";
import type { RelationView } from "@/lib/records/describe/relation-view";
import type { GrantBlueprint } from "@/lib/schema/blueprint";
import { letterheadsOf } from "../letterheads";
import { grantsOn, isRead, possibleActions } from "./grants";
import { rowCondition } from "./row-condition";

/** What a model's grants need on other models before its form works, offered to be granted in one click. */

export interface Design {
  catalog: Catalog;
  /** The tables of rows in each model's form. */
  tables: Map<Model, RelationView[]>;
}

export interface Offer {
  kind: "read" | "readPrinted" | "editRows" | "limitRows";
  models: Model[];
  /** All the role's grants, once it is accepted. */
  grants: GrantBlueprint[];
}

const WRITING: Action[] = ["create", "update", "delete"];

const allowing = (grants: GrantBlueprint[], ...some: Action[]): GrantBlueprint[] =>
  grants.filter((grant) => grant.actions.some((action) => some.includes(action)));

function tablesIn({ catalog, tables }: Design, model: Model): { child: Model; via: string }[] {
  const all = catalog.family(model).flatMap((member) => tables.get(member) ?? []);
  return [...new Map(all.map((table) => [`${table.target.key}.${table.via}`, table])).values()]
    .map(({ target, via }) => ({ child: catalog.model(target.key), via }))
    .filter(({ child }) => catalog.rootOf(child) !== catalog.rootOf(model));
}

/** One for each of the owner's grants, or just one where some grant covers every row. */
function rowConditions(
  catalog: Catalog,
  owners: GrantBlueprint[],
  { child, via }: { child: Model; via: string },
): (string | undefined)[] {
  const conditions = owners.map((grant) => rowCondition(catalog, grant, child, via));
  return conditions.includes(undefined) ? [undefined] : [...new Set(conditions)];
}

/** Adds actions to the grant that has this model and condition, or else adds one. */
function granting(grants: GrantBlueprint[], model: Model, added: Action[], where?: string): GrantBlueprint[] {
  const same = grantsOn(grants, model).find((grant) => grant.where === where);
  const old = same ?? { model: model.key, actions: [], ...(where && { where }) };
  const grant = { ...old, actions: actions.filter((action) => [...old.actions, ...added].includes(action)) };
  return same ? grants.with(grants.indexOf(same), grant) : [...grants, grant];
}

/** Rows are shown in full, so their references must be readable too. A referenced record needs only its title. */
function withReading(design: Design, given: GrantBlueprint[], model: Model): GrantBlueprint[] {
  const { catalog } = design;
  let grants = given;
  const own = allowing(grantsOn(grants, model), "read");
  if (own.length === 0) return grants;
  const rows = tablesIn(design, model).filter(({ child }) => !isRead(catalog, given, child));
  for (const table of rows) {
    for (const where of rowConditions(catalog, own, table)) {
      grants = granting(grants, table.child, ["read"], where);
    }
  }
  const shown = catalog.familyFields(model).filter(({ key }) => own.some(({ hide }) => !hide?.includes(key)));
  for (const target of shown.flatMap((field) => catalog.targetsOf(field))) {
    if (!isRead(catalog, grants, target)) grants = granting(grants, target, ["read"]);
  }
  return rows.reduce((sofar, { child }) => withReading(design, sofar, child), grants);
}

/** What is missing from the documents that a role can print. */
export function unreadLetterheads(catalog: Catalog, grants: GrantBlueprint[], model: Model): Model[] {
  const printed = isRead(catalog, grants, model) ? letterheadsOf(catalog, model) : [];
  return printed.filter((letterhead) => !isRead(catalog, grants, letterhead));
}

export function withLetterheads(
  { catalog }: Pick<Design, "catalog">,
  given: GrantBlueprint[],
  model: Model,
): GrantBlueprint[] {
  return unreadLetterheads(catalog, given, model).reduce(
    (grants, one) => granting(grants, one, ["read"]),
    given,
  );
}

function withRowEditing(design: Design, given: GrantBlueprint[], model: Model): GrantBlueprint[] {
  const { catalog } = design;
  let grants = given;
  const own = allowing(grantsOn(grants, model), "create", "update");
  for (const table of tablesIn(design, model)) {
    const ofChild = catalog.lineage(table.child).flatMap((member) => grantsOn(given, member));
    if (!isRead(catalog, given, table.child) || allowing(ofChild, ...WRITING).length > 0) continue;
    const possible = possibleActions(catalog, table.child).filter((action) => WRITING.includes(action));
    for (const where of rowConditions(catalog, own, table)) {
      grants = granting(grants, table.child, possible, where);
    }
  }
  return grants;
}

/** An unconditional grant on rows would reveal the records that their owner's conditions hide. */
function withRowsLimited(design: Design, given: GrantBlueprint[], model: Model): GrantBlueprint[] {
  const { catalog } = design;
  const reading = allowing(
    catalog.lineage(model).flatMap((member) => grantsOn(given, member)),
    "read",
  );
  if (reading.length === 0 || reading.some(({ where }) => !where)) return given;
  return tablesIn(design, model).reduce(
    (grants, table) =>
      grants.flatMap((grant) =>
        grant.model === table.child.key && !grant.where && grant.actions.length > 0
          ? rowConditions(catalog, reading, table).map((where) => ({ ...grant, where }))
          : grant,
      ),
    given,
  );
}

export function offersFor(design: Design, grants: GrantBlueprint[], model: Model): Offer[] {
  if (grantsOn(grants, model).length === 0) return [];
  const changes = [
    ["read", withReading],
    ["readPrinted", withLetterheads],
    ["editRows", withRowEditing],
    ["limitRows", withRowsLimited],
  ] as const;
  return changes.flatMap(([kind, change]) => {
    const after = change(design, grants, model);
    const keys = new Set(after.filter((grant) => !grants.includes(grant)).map((grant) => grant.model));
    return keys.size > 0
      ? { kind, grants: after, models: [...keys].map((key) => design.catalog.model(key)) }
      : [];
  });
}

/** Rows whose condition matched their owner's grant are updated to its new condition. */
export function withRowsFollowing(
  design: Design,
  given: GrantBlueprint[],
  old: GrantBlueprint,
  now: GrantBlueprint,
): GrantBlueprint[] {
  const { catalog } = design;
  if (!old.where || !now.where) return given;
  return tablesIn(design, catalog.model(old.model)).reduce((grants, { child, via }) => {
    const [from, to] = [old, now].map((grant) => rowCondition(catalog, grant, child, via));
    return grants.map((grant) =>
      grant.model === child.key && grant.where === from ? { ...grant, where: to } : grant,
    );
  }, given);
}

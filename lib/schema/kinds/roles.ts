import { unreadActions } from "../../access/unread";
import { heldBy } from "../../formula/defined";
import { writeFormula } from "../../formula/saved";
import { named } from "../../i18n/text";
import { isPlainObject } from "../../json";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import { type Definitions, type Field, fieldsByIds, type Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { actions, ADMIN_ROLE, fieldLists, type Grant, type Role } from "../../models/roles";
import { isKeyField } from "../../models/tables";
import { type GrantBlueprint, type RoleBlueprint, withoutUndefined } from "../blueprint";
import { assign, type Draft } from "../draft";
import { mergeFormula } from "../merge/formula";
import { expects, type Given, readProperties } from "../merge/properties";
import type { Kind } from "./kind";
import { exportHome, mergeHome, pruneHome } from "./role-home";

export const ROLE = { label: expects.text, grants: expects.list, home: expects.list };

export const GRANT = {
  model: expects.string,
  actions: expects.actions,
  run: expects.keys,
  where: expects.string,
  hide: expects.keys,
  readOnly: expects.keys,
  reveal: expects.keys,
  unlock: expects.keys,
};

type Keyed = { id: number; key: string };

/** A key that this blueprint renames or removes keeps its old meaning. Subtypes may share a key. */
function idsFor(key: string, now: Keyed[], before: Keyed[]): number[] {
  const [current = [], former = []] = [now, before].map((items) => items.filter((item) => item.key === key));
  return (current.length > 0 ? current : former).map(({ id }) => id);
}

function resolveFields(
  draft: Draft,
  catalog: Catalog,
  grant: Grant,
  given: Given<typeof GRANT>,
  path: string,
): void {
  const fieldsIn = (source: Catalog): Keyed[] => {
    const model = source.findModel(grant.model);
    return model ? source.familyFields(model) : [];
  };
  const [now, before] = [fieldsIn(catalog), fieldsIn(draft.before)];
  for (const list of fieldLists) {
    const ids = [...new Set(given[list])].flatMap((key) => {
      const found = idsFor(key, now, before);
      if (found.length === 0) {
        draft.report(
          `${path}.${list}`,
          "unknown_field",
          unknownName(
            key,
            now.map((field) => field.key),
          ),
        );
      }
      return found;
    });
    assign(grant, list, ids.length > 0 ? ids : null);
  }
}

function actionsIn(catalog: Catalog, { model: id }: Grant): Keyed[] {
  const model = catalog.findModel(id);
  return model ? catalog.familyActions(model).map(({ action }) => action) : [];
}

function resolveActions(draft: Draft, catalog: Catalog, grant: Grant, keys: string[], path: string): void {
  const [now, before] = [actionsIn(catalog, grant), actionsIn(draft.before, grant)];
  const known = now.map(({ key }) => key);
  const ids = [...new Set(keys)].flatMap((key) => {
    const found = idsFor(key, now, before);
    if (found.length === 0) draft.report(`${path}.run`, "unknown_action", unknownName(key, known));
    return found;
  });
  assign(grant, "run", ids.length > 0 ? ids : null);
}

function readGrant(draft: Draft, input: unknown, former: Grant[], path: string): Grant | undefined {
  if (!isPlainObject(input)) return void draft.report(path, "expected_object", { name: path });
  const given = readProperties(input, GRANT, path, draft.problems);
  for (const name of given.run ? ["model"] : ["model", "actions"]) {
    if (input[name] === undefined || input[name] === null) {
      draft.report(`${path}.${name}`, "grant_needs", { name });
    }
  }
  // A condition that went missing by mistake would open every record.
  if (given.where?.trim() === "") draft.report(`${path}.where`, "empty_condition");
  if (typeof given.model !== "string") return undefined;
  const { models } = draft.definitions;
  const [model] = idsFor(given.model, models, draft.before.models);
  if (model === undefined) {
    const known = models.map(({ key }: Model) => key);
    return void draft.report(`${path}.model`, "unknown_target", unknownName(given.model, known));
  }
  const grant: Grant = { model, actions: actions.filter((action) => given.actions?.includes(action)) };
  const isRepeated = ({ model: id, where }: Grant): boolean =>
    id === model && where !== undefined && writeFormula(where, draft.before) === given.where;
  assign(grant, "where", former.find(isRepeated)?.where);
  mergeFormula(draft, grant, "where", given.where);
  draft.later((catalog) => resolveFields(draft, catalog, grant, given, path));
  draft.later((catalog) => resolveActions(draft, catalog, grant, given.run ?? [], path));
  return grant;
}

function exportGrant(catalog: Catalog, grant: Grant): GrantBlueprint {
  const keysOf = (ids: number[]): string[] => [
    ...new Set(ids.flatMap((id) => catalog.findField(id)?.field.key ?? [])),
  ];
  return withoutUndefined({
    model: catalog.modelById(grant.model).key,
    actions: grant.actions,
    run: grant.run && [
      ...new Set(
        grant.run.flatMap((id) => actionsIn(catalog, grant).find((one) => one.id === id)?.key ?? []),
      ),
    ],
    where: grant.where && writeFormula(grant.where, catalog),
    ...Object.fromEntries(fieldLists.map((list) => [list, grant[list] && keysOf(grant[list])])),
  });
}

export function exportRole(catalog: Catalog, role: Role): RoleBlueprint {
  const { key, label, grants } = role;
  return withoutUndefined({
    key,
    label,
    grants: grants.map((grant) => exportGrant(catalog, grant)),
    home: exportHome(catalog, role),
  });
}

function grantPath(role: Role, grant: Grant): string {
  return `roles.${role.key}.grants.${role.grants.indexOf(grant)}`;
}

/**
 * Refuses Edit, Delete or Export with no Read. Adding the Read unasked would show records that nobody chose to show.
 * A role that already had this fault keeps it, so that its other grants can still be changed.
 */
function checkReading(draft: Draft, catalog: Catalog, role: Role): void {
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

/** Refuses settings that would have no effect, since their author would rely on them. */
function checkGrant(draft: Draft, catalog: Catalog, role: Role, grant: Grant): void {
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

export const roleKind: Kind<Role, Definitions, "role", "role"> = {
  name: "role",
  list: "roles",
  stepSubject: "role",
  create: (draft, key) => ({ id: draft.nextId(), key, grants: [] }),
  update(draft, role, properties, { path }) {
    if (role.key === ADMIN_ROLE) draft.report(path, "built_in", { name: role.key });
    const { label, grants, home } = readProperties(properties, ROLE, path, draft.problems);
    draft.mergeTexts(role, { label }, ["label"]);
    if (home !== undefined) mergeHome(draft, role, home, `${path}.home`);
    if (grants === undefined) return;
    if (grants && grants.length > limits.grantsPerRole) {
      return draft.report(`${path}.grants`, "too_many", { name: "grants", max: limits.grantsPerRole });
    }
    // Grants have no keys to be merged by, so the list is replaced whole.
    role.grants = (grants ?? []).flatMap(
      (input, index) => readGrant(draft, input, role.grants, `${path}.grants.${index}`) ?? [],
    );
    draft.later((catalog) => checkReading(draft, catalog, role));
  },
  export: exportRole,
  check(draft, catalog, role) {
    for (const grant of role.grants) checkGrant(draft, catalog, role, grant);
  },
  formulas: (formulas, role) =>
    role.grants.flatMap((grant) =>
      heldBy(grant, "where", {
        role: "grant",
        model: formulas.catalog.modelById(grant.model),
        path: `${grantPath(role, grant)}.where`,
        check: () => formulas.checkGrant(role, grant),
      }),
    ),
  prune(catalog, role) {
    pruneHome(catalog, role);
    role.grants = role.grants.filter(({ model }) => catalog.findModel(model));
    for (const grant of role.grants) {
      const run = grant.run?.filter((id) => actionsIn(catalog, grant).some((action) => action.id === id));
      assign(grant, "run", run?.length ? run : null);
      const fields = catalog.familyFields(catalog.modelById(grant.model));
      for (const list of fieldLists) {
        const kept = grant[list]?.filter((id) => fields.some((field) => field.id === id));
        assign(grant, list, kept?.length ? kept : null);
      }
    }
  },
  replaceFields({ grants }, replacer) {
    for (const grant of grants.filter(({ model }) => replacer.appliesTo(model))) {
      replacer.ids(grant, [...fieldLists]);
      if (grant.where) grant.where = replacer.formula(grant.where);
    }
  },
};

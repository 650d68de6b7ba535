import { writeFormula } from "../../formula/saved";
import { isPlainObject } from "../../json";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import type { Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { actions, ADMIN_ROLE, fieldLists, type Grant, type Role } from "../../models/roles";
import { checkReading } from "../check/roles";
import { assign, type Draft } from "../draft";
import { mergeByKey } from "../merge/by-key";
import { mergeFormula } from "../merge/formula";
import { expects, type Given, readProperties } from "../merge/properties";

const ROLE = { label: expects.text, grants: expects.list };

const GRANT = {
  model: expects.string,
  actions: expects.actions,
  where: expects.string,
  hide: expects.keys,
  readOnly: expects.keys,
  reveal: expects.keys,
  unlock: expects.keys,
};

type Keyed = { id: number; key: string };

/** A key that this very blueprint renames or removes still means what it did. Subtypes may share a key. */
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

function readGrant(draft: Draft, input: unknown, former: Grant[], path: string): Grant | undefined {
  if (!isPlainObject(input)) return void draft.report(path, "expected_object", { name: path });
  const given = readProperties(input, GRANT, path, draft.problems);
  for (const name of ["model", "actions"] as const) {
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
  return grant;
}

/** Grants have no keys to be merged by, so a role's list of them is replaced whole. */
export function mergeRoles(draft: Draft, inputs: unknown[]): void {
  draft.definitions.roles = mergeByKey<Role>(draft, draft.definitions.roles ?? [], inputs, "roles", {
    key: expects.key,
    create: (key) => ({ id: draft.nextId(), key, grants: [] }),
    update(role, properties, path) {
      if (role.key === ADMIN_ROLE) draft.report(path, "built_in", { name: role.key });
      const { label, grants } = readProperties(properties, ROLE, path, draft.problems);
      draft.mergeTexts(role, { label }, ["label"]);
      if (grants === undefined) return;
      if (grants && grants.length > limits.grantsPerRole) {
        return draft.report(`${path}.grants`, "too_many", { name: "grants", max: limits.grantsPerRole });
      }
      role.grants = (grants ?? []).flatMap(
        (input, index) => readGrant(draft, input, role.grants, `${path}.grants.${index}`) ?? [],
      );
      draft.later((catalog) => checkReading(draft, catalog, role));
    },
  });
}

/** A grant goes with its model, and forgets a field that the model no longer has. */
export function settleRoles({ definitions }: Draft, catalog: Catalog): void {
  for (const role of catalog.roles) {
    role.grants = role.grants.filter(({ model }) => catalog.findModel(model));
    for (const grant of role.grants) {
      const fields = catalog.familyFields(catalog.modelById(grant.model));
      for (const list of fieldLists) {
        const kept = grant[list]?.filter((id) => fields.some((field) => field.id === id));
        assign(grant, list, kept?.length ? kept : null);
      }
    }
  }
  if (catalog.roles.length === 0) delete definitions.roles;
}

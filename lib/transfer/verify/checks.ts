import { joined, type Sql, sql } from "../../db/sql";
import { kindOf } from "../../fields/traits";
import { dependenciesOf, totalsOf } from "../../formula/dependencies";
import { Formulas } from "../../formula/formulas";
import type { Catalog } from "../../models/catalog";
import { type Field, isWritableType, type Model, ownFields, type Rule } from "../../models/definitions";
import { quotable } from "../../problems";
import type { Context } from "../../query/context";
import { asText } from "../../query/projection";
import type { Select } from "../../query/select";
import { FieldConditions } from "../../records/checks/conditions";
import { breaches, brokenRule, repeats } from "../../records/checks/rules";
import { store } from "../../store";
import { aboutField, type FaultDetails } from "./fault";
import { readsClock, readsOnlyItsRecord } from "./stability";

/** A check on a model's records that runs in SQL. */
export interface Check {
  model: Model;
  /** The key of the field or the rule that it is about. */
  path: string;
  /** The query always reads the whole model, so it runs once and not for each batch. */
  comparesRecords?: boolean;
  /** The condition that a faulty record meets, and any values that the complaint quotes. */
  find(select: Select): { fails: Sql; quoted?: Sql[] };
  describe(quoted: (string | null)[]): FaultDetails;
}

function targetExists(catalog: Catalog, model: Model, field: Field): Check[] {
  // Another program is free to delete a row of its own table.
  if (field.type !== "reference" || field.target) return [];
  const targets = catalog.targetsOf(field);
  const find: Check["find"] = ({ source }) => {
    const id = store.column(field, source.alias);
    const isAbsent = targets.map(
      (target) => sql`NOT EXISTS (SELECT FROM ${store.relation(target)} target WHERE target.id = ${id})`,
    );
    return { fails: joined([sql`${id} IS NOT NULL`, ...isAbsent], " AND "), quoted: [id] };
  };
  const keys = targets.map(({ key }) => key).join(", ");
  const describe: Check["describe"] = ([id]) =>
    aboutField(field, "stored_dangling", { id: id ?? "", model: keys });
  return [{ model, path: field.key, find, describe }];
}

function filesExist(_: Catalog, model: Model, field: Field): Check[] {
  if (kindOf(field.type) !== "file") return [];
  const find: Check["find"] = ({ source }) => {
    const ids = store.column(field, source.alias);
    return {
      fails: sql`jsonb_array_length(${ids}) > coalesce(jsonb_array_length(fieldhouse.describe_files(${ids})), 0)`,
    };
  };
  return [{ model, path: field.key, find, describe: () => aboutField(field, "no_such_file") }];
}

function isFilled(catalog: Catalog, model: Model, field: Field): Check[] {
  const describe = (): FaultDetails => aboutField(field, "required");
  if (model.isLink) {
    const find: Check["find"] = ({ source }) => ({
      fails: sql`${store.column(field, source.alias)} IS NULL`,
    });
    return [{ model, path: field.key, find, describe }];
  }
  const conditions = (
    field.required ? (["visibleWhen"] as const) : (["visibleWhen", "requiredWhen"] as const)
  ).flatMap((role) => Formulas.of(catalog).find(field, role) ?? []);
  const isDemanded = isWritableType(field) && (field.required || field.formulas.requiredWhen);
  // A user's record is made with their account, before anyone can fill it in.
  if (!isDemanded || model.builtIn || !conditions.every(readsOnlyItsRecord)) return [];
  const find: Check["find"] = (select) => ({
    fails: sql`NOT ${store.stamp("_draft", select.source.alias)} AND ${new FieldConditions(catalog, select, model, field).missing}`,
  });
  return [{ model, path: field.key, find, describe }];
}

/** A record that has no stored total yet is no fault: it is worked out when read. */
function totalIsRight(catalog: Catalog, model: Model, field: Field): Check[] {
  const total = totalsOf(catalog).find((candidate) => candidate.field === field);
  const slot = catalog.definitions.totals?.[field.id]?.slot;
  if (!total || slot === undefined) return [];
  const find: Check["find"] = (select) => {
    const { isKnown, value } = store.total(slot, "text", select.source.alias);
    const live = select.value(asText(total.body));
    return { fails: sql`${isKnown} AND ${value} IS DISTINCT FROM ${live}`, quoted: [value, live] };
  };
  const describe: Check["describe"] = ([stored, live]) =>
    aboutField(field, "stored_total", { stored: quotable(stored ?? "null"), live: quotable(live ?? "null") });
  return [{ model, path: field.key, find, describe }];
}

function isUnique(_: Catalog, model: Model, field: Field): Check[] {
  if (!field.unique) return [];
  const find: Check["find"] = (select) => ({ fails: repeats(model, [field])(select) });
  return [
    { model, path: field.key, comparesRecords: true, find, describe: () => aboutField(field, "duplicate") },
  ];
}

function ruleHolds(context: Context, model: Model, rule: Rule): Check[] {
  const { catalog } = context;
  const isCheck = rule.type === "check";
  const formula = isCheck ? Formulas.of(catalog).rule(model, rule) : undefined;
  if (formula && (readsClock(formula) || dependenciesOf(catalog, formula).adopted)) return [];
  const path = `rules.${rule.key}`;
  const find: Check["find"] = (select) => ({ fails: breaches(context, model, rule)(select) });
  const describe = (): FaultDetails => ({ path, ...brokenRule(catalog, model, rule) });
  return [{ model, path, comparesRecords: !isCheck, find, describe }];
}

const FIELD_CHECKS = [targetExists, filesExist, isFilled, isUnique, totalIsRight];

/** For all the records in one table. */
export function checksOf(context: Context, root: Model): Check[] {
  const { catalog } = context;
  return catalog
    .family(root)
    .flatMap((model) => [
      ...ownFields(model).flatMap((field) => FIELD_CHECKS.flatMap((make) => make(catalog, model, field))),
      ...(model.rules ?? []).flatMap((rule) => ruleHolds(context, model, rule)),
    ]);
}

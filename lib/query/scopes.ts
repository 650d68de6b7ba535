import { conditionOf } from "../access/conditions";
import type { Scope } from "../access/scope";
import { allOf, anyOf, type Sql, sql } from "../db/sql";
import { conjunctsOf, type Expression, fieldOf, literal, partsOf } from "../formula/expression";
import { type Model, rootId } from "../models/definitions";
import type { Grant } from "../models/roles";
import { store } from "../store";
import type { Context } from "./context";
import { deletionOf, type Source } from "./from";
import type { SelectBuilder } from "./select-builder";

/** Grants as SQL. A condition sees everything, as it is stored today, whatever the query around it sees. */

export function judging({ db, catalog, actor, asOf, withTrash, userValues, onRead }: Context): Context {
  return {
    db,
    catalog,
    actor,
    userValues,
    onRead,
    seesAll: true,
    withTrash: withTrash || asOf !== undefined,
  };
}

/**
 * A trashed order is checked against the lines and links that were deleted with it. Otherwise it could never be
 * restored.
 */
function holds(judge: SelectBuilder, model: Model, condition: Expression, subject: Source): Sql {
  const test = judge.condition(condition, { subject });
  const usesSets = (): boolean =>
    partsOf(condition, { deep: true }).some(({ part }) => part.type.kind === "set");
  if (!judge.context.withTrash || model.table || !usesSets()) return test;
  const deletion = deletionOf(model, subject.alias);
  const testInTrash = judge.under({ ...judge.context, deletion }).condition(condition, { subject });
  return sql`(CASE WHEN ${deletion} IS NULL THEN ${test} ELSE ${testInTrash} END)`;
}

function meets(judge: SelectBuilder, grant: Grant, { alias }: Source): Sql {
  const { catalog } = judge.context;
  const [model, condition] = [catalog.modelById(grant.model), conditionOf(catalog, grant)];
  const subject = alias === judge.source.alias ? judge.source : { alias, optional: false };
  return allOf([
    store.belongs(model, alias),
    ...(condition ? [holds(judge, model, condition, subject)] : []),
  ]);
}

function covers(select: SelectBuilder, grant: Grant, source: Source): Sql {
  const { catalog, asOf, unsaved } = select.context;
  const model = catalog.modelById(grant.model);
  const judge = select.under(judging(select.context));
  const coversStored = (): Sql => {
    const stored = judge.nested(model, judge.context);
    const isCovered = meets(stored, grant, stored.source);
    return sql`EXISTS (SELECT FROM ${stored.from} WHERE ${stored.hasId(sql`${source.alias}.id`)} AND ${isCovered})`;
  };
  // To read an old version, the grant must also cover the record as it is today.
  if (asOf) return allOf([meets(judge, grant, source), coversStored()]);
  const patches = unsaved?.patches.filter((patch) => rootId(patch.model) === rootId(model)) ?? [];
  if (patches.length === 0) return meets(judge, grant, source);
  // Unsaved values must not bring a stored record under a grant. A new record is safe: it holds only what the actor
  // typed.
  const added = patches.flatMap((patch) =>
    patch.isNew && catalog.isA(patch.model, model) ? (patch.id ?? []) : [],
  );
  return anyOf([store.hasId(model, source.alias, added), coversStored()]);
}

function compiled(scope: Scope, byGrant: (grant: Grant) => Sql): Sql {
  if (typeof scope === "boolean") return scope ? sql`true` : sql`false`;
  const tests = (parts: Scope[]): Sql[] => parts.map((part) => compiled(part, byGrant));
  if ("every" in scope) return allOf(tests(scope.every));
  return "some" in scope ? anyOf(tests(scope.some)) : byGrant(scope);
}

/** Whether a record of a SELECT is within a scope. As in any SQL condition, NULL means no. */
export function scopeTest(select: SelectBuilder, scope: Scope, source: Source): Sql {
  return compiled(scope, (grant) => covers(select, grant, source));
}

/** The same for where a field is revealed. Unsaved values must be within it too, or a preview could ask about anything. */
export function revealTest(select: SelectBuilder, scope: Scope, source: Source): Sql {
  if (!select.context.unsaved) return scopeTest(select, scope, source);
  return compiled(scope, (grant) =>
    allOf([covers(select, grant, source), meets(select.unrestricted, grant, source)]),
  );
}

/**
 * A constant test, which fails if the actor's grants or a filter rule out a value of a stored field. PostgreSQL does not
 * see that `status != 'lost'` leaves nothing of the lost records, and would read them all.
 */
export function allowsValue(
  select: SelectBuilder,
  field: Expression,
  value: string | null,
  filter?: Expression,
): Sql {
  const { context, model } = select;
  const isField = (part: Expression): boolean =>
    part.node === "field" &&
    part.field.id === fieldOf(field)?.id &&
    part.of.node === "root" &&
    part.of.root === "subject";
  const isKnown = (part: Expression): boolean =>
    partsOf(part).every(({ part: one }) => isField(one) || ["apply", "literal", "root"].includes(one.node));
  const given = select.value(literal(value, field.type));
  const judge = select.under({
    ...judging(context),
    supplied: (part) => (isField(part) ? given : undefined),
  });
  const allows = (condition?: Expression): Sql =>
    allOf((condition ? conjunctsOf(condition) : []).filter(isKnown).map((part) => judge.condition(part)));
  const readable = select.rights?.rows("read", model) ?? true;
  return allOf([allows(filter), compiled(readable, (grant) => allows(conditionOf(context.catalog, grant)))]);
}

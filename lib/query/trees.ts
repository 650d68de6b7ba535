import { type Sql, sql } from "../db/sql";
import { type Expression, member } from "../formula/expression";
import type { Field } from "../models/definitions";
import { valueType } from "../store/sql-types";
import type { Bindings, SelectBuilder } from "./select-builder";

/**
 * Walks along a reference to its own model. A walk passes only through records that the actor may read, and `UNION` ends
 * it in a loop, which another program may have left in a table.
 */

type Related = Extract<Expression, { node: "related" }>;

function stepOf(within: SelectBuilder, field: Field): { step: SelectBuilder; idType: Sql } {
  const model = within.context.catalog.ownerOf(field);
  return { step: within.nested(model), idType: valueType({ kind: "id", model }) };
}

/** The planner's guess at the size of a walk can be millions out. From an array it always makes a hashed lookup. */
function idsOf(start: Sql, idType: Sql, next: Sql): Sql {
  return sql`SELECT unnest(ARRAY(
    WITH RECURSIVE walk (id) AS (SELECT id::${idType} FROM (${start}) seeds (id) UNION ${next})
    SELECT id FROM walk WHERE id IS NOT NULL
  ))`;
}

/** A SELECT of the ids that `start` selects, and of all above them. */
export function walkUp(within: SelectBuilder, field: Field, start: Sql): Sql {
  const { step, idType } = stepOf(within, field);
  const [parent, isAt] = [step.column(field), step.hasId(sql`walk.id`)];
  return idsOf(
    start,
    idType,
    sql`SELECT (SELECT ${parent} FROM ${step.from} WHERE ${isAt} LIMIT 1)::${idType} FROM walk WHERE walk.id IS NOT NULL`,
  );
}

/** A SELECT of the ids that `start` selects, and of all below them. */
export function walkDown(within: SelectBuilder, field: Field, start: Sql): Sql {
  const { step, idType } = stepOf(within, field);
  const isChild = step.refersTo(field, sql`walk.id`);
  return idsOf(start, idType, sql`SELECT ${step.id}::${idType} FROM walk, ${step.from} WHERE ${isChild}`);
}

function parentOf(outer: SelectBuilder, { of, relation: { field }, type }: Related, bindings: Bindings): Sql {
  return outer.value(
    member({ node: "field", of, field }, { kind: "reference", model: type.model }),
    bindings,
  );
}

/** Whether the record that `members` selects is among the ancestors or the descendants that `set` stands for. */
export function isRelative(
  outer: SelectBuilder,
  members: SelectBuilder,
  set: Related,
  bindings: Bindings,
): Sql {
  const { field, side } = set.relation;
  if (side === "ancestors") {
    return sql`${members.id} IN (${walkUp(members, field, sql`SELECT ${parentOf(outer, set, bindings)}`)})`;
  }
  const { step: children } = stepOf(members, field);
  const isChild = children.refersTo(field, outer.value(set.of, bindings));
  const start = sql`SELECT ${children.id} FROM ${children.from} WHERE ${isChild}`;
  return sql`${members.id} IN (${walkDown(members, field, start)})`;
}

/** Whether `ancestors` has a record that does not depend on the row. */
export function isBelow(
  outer: SelectBuilder,
  ancestors: Related,
  record: Expression,
  bindings: Bindings,
): Sql {
  const top = outer.nested(ancestors.relation.target);
  const isIt = top.hasId(top.value(record));
  const start = sql`SELECT ${top.id} FROM ${top.from} WHERE ${isIt} AND ${top.isFinished}`;
  return sql`((${parentOf(outer, ancestors, bindings)} IN (${walkDown(outer, ancestors.relation.field, start)})) IS TRUE)`;
}

/** Whether a record is its own ancestor. Only those that no root leads to are walked up from. */
export function isInLoop(select: SelectBuilder, field: Field): Sql {
  const { step: roots } = stepOf(select, field);
  const isRoot = sql`${roots.column(field)} IS NULL`;
  const rooted = walkDown(select, field, sql`SELECT ${roots.id} FROM ${roots.from} WHERE ${isRoot}`);
  const above = walkUp(select, field, sql`SELECT ${select.column(field)}`);
  return sql`(CASE WHEN ${select.id} IN (${rooted}) THEN false ELSE ${select.id} IN (${above}) END)`;
}

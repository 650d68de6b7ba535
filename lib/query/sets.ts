import { allOf, joined, type Sql, sql, trusted } from "../db/sql";
import type { Expression } from "../formula/expression";
import type { Field } from "../models/definitions";
import { crossings, type Relation } from "../models/relations";
import type { Bindings, Select } from "./select";

/** Sets as SQL. A set is a condition on its model's records, so no member can appear twice. */

/** Whether the record that a SELECT is of has an owner by its reference `field`. */
type HasOwner = (select: Select, field: Field) => Sql;

export const ownedBy =
  (id: Sql | string[]): HasOwner =>
  (select, field) =>
    select.refersTo(field, id);

/** Whether the record that `members` selects is related to an owner. */
export function isRelated(members: Select, { field, link }: Relation, hasOwner: HasOwner): Sql {
  if (!link) return hasOwner(members, field);
  const ends = crossings(link).map(([near, far]) => {
    const links = members.nested(link.model);
    const [target, isOwned] = [links.column(far), hasOwner(links, near)];
    return sql`SELECT ${target} FROM ${links.from} WHERE ${isOwned} AND ${links.isFinished}`;
  });
  return sql`${members.id} IN (${joined(ends, " UNION ALL ")})`;
}

function isMember(outer: Select, members: Select, set: Expression, bindings: Bindings): Sql {
  const asMember = { subject: members.source, edited: bindings.edited ?? bindings.subject };
  switch (set.node) {
    case "all":
      return sql`true`;
    case "subset":
      return allOf([isMember(outer, members, set.of, bindings), members.condition(set.body, asMember)]);
    case "reached":
      return sql`${members.id} IN (SELECT a1 FROM (${selectMembers(outer, set.of, bindings, [set.body], members)}) sources)`;
    case "inline": {
      const {
        alias,
        optional,
        guard = optional ? sql`${alias}.id IS NOT NULL` : sql`true`,
      } = outer.follow(set.of, bindings);
      return allOf([guard, isMember(outer, members, set.body, { subject: { alias, optional: false } })]);
    }
    case "related": {
      if (set.of.type.kind !== "set") {
        return isRelated(members, set.relation, ownedBy(outer.value(set.of, bindings)));
      }
      const owners = selectMembers(outer, set.of, bindings, [], members);
      return isRelated(members, set.relation, (select, field) => sql`${select.column(field)} IN (${owners})`);
    }
    default:
      throw new Error("This is not a set.");
  }
}

/** A SELECT of each member's `id`, and of `values` for it as `a1`, `a2`… It stands inside `within`. */
export function selectMembers(
  outer: Select,
  set: Expression,
  bindings: Bindings,
  values: Expression[],
  within = outer,
): Sql {
  const { model } = set.type;
  if (!model) throw new Error("This is not a set.");
  const members = within.nested(model);
  const where = isMember(outer, members, set, bindings);
  const asMember = { subject: members.source, edited: bindings.edited ?? bindings.subject };
  const columns = values.map(
    (value, index) => sql`${members.value(value, asMember)} AS ${trusted(`a${index + 1}`)}`,
  );
  return sql`SELECT ${joined([members.id, ...columns])} FROM ${members.from} WHERE ${where} AND ${members.isFinished}`;
}

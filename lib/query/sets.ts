import { allOf, joined, type Sql, sql, trusted } from "../db/sql";
import type { Expression } from "../formula/expression";
import { crossings, type Relation } from "../models/relations";
import { store } from "../store";
import type { Bindings, Select } from "./select";

/** Sets as SQL. A set is a condition on its model's records, so no member can appear twice. */

/** Whether the record that `members` selects is related to an owner. `isOwner` tests a column of owners' ids. */
export function isRelated(members: Select, { field, link }: Relation, isOwner: (id: Sql) => Sql): Sql {
  if (!link) return isOwner(store.column(field, members.source.alias));
  const ends = crossings(link).map(([near, far]) => {
    const { source, from, isFinished } = members.nested(link.model);
    return sql`SELECT ${store.column(far, source.alias)} FROM ${from} WHERE ${isOwner(store.column(near, source.alias))} AND ${isFinished}`;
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
        return isRelated(members, set.relation, (id) => sql`${id} = ${outer.value(set.of, bindings)}`);
      }
      const owners = selectMembers(outer, set.of, bindings, [], members);
      return isRelated(members, set.relation, (id) => sql`${id} IN (${owners})`);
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

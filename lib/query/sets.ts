import { mirrorOf } from "../access/mirrors";
import { inEvery } from "../access/scope";
import { allOf, joined, type Sql, sql, trusted } from "../db/sql";
import { type Expression, narrow } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import type { Field } from "../models/definitions";
import { crossings, type Relation } from "../models/relations";
import { unrestricted } from "./context";
import { revealTest } from "./scopes";
import type { Bindings, SelectBuilder } from "./select-builder";
import { isRelative } from "./trees";

/** Sets as SQL. A set is a condition on its model's records, so no member can appear twice. */

/** Whether the record that a SELECT is of has an owner by its reference `field`. */
type HasOwner = (select: SelectBuilder, field: Field) => Sql;

export const ownedBy =
  (id: Sql | string[]): HasOwner =>
  (select, field) =>
    select.refersTo(field, id);

/** A link is a value of the record at its `end`, and is seen only where that record shows the many-to-many. */
function isShownBy({ rights }: SelectBuilder, links: SelectBuilder, field: Field, end: Field): Sql {
  if (!rights) return sql`true`;
  const { catalog } = links.context;
  const model = catalog.ownerOf(field);
  const scope = inEvery([rights.rows("read", model), rights.showing(model, field)]);
  if (scope === true) return sql`true`;
  const owner = links.unrestricted.follow(narrow(Formulas.of(catalog).value(links.model, end), model));
  return links.test(scope, owner) ?? sql`true`;
}

/** Whether the record that `members` selects is related to an owner. */
export function isRelated(members: SelectBuilder, relation: Relation, hasOwner: HasOwner): Sql {
  const { field, link, isReverse } = relation;
  if (!link) return hasOwner(members, field);
  const { context, rights } = members;
  const ends = crossings(link).map(([near, far]) => {
    const links = members.nested(
      link.model,
      rights?.isUngrantedLinkModel(link.model) ? unrestricted(context) : context,
    );
    const [target, isOwned] = [links.column(far), hasOwner(links, near)];
    const isShown = isShownBy(members, links, field, isReverse ? far : near);
    return sql`SELECT ${target} FROM ${links.from} WHERE ${isOwned} AND ${links.isFinished} AND ${isShown}`;
  });
  const isLinked = sql`${members.id} IN (${joined(ends, " UNION ALL ")})`;
  const mirror = mirrorOf(context.catalog, relation);
  const isMirrorShown = mirror && members.shows(mirror);
  return isMirrorShown ? allOf([isLinked, isMirrorShown]) : isLinked;
}

/**
 * The members of a computed field's set. Where a grant reveals the field, they are selected without the actor's
 * restrictions.
 */
function isInlinedMember(
  outer: SelectBuilder,
  members: SelectBuilder,
  { of, body, field }: Extract<Expression, { node: "inline" }>,
  bindings: Bindings,
): Sql {
  const source = outer.follow(of, bindings);
  const { alias, optional, guard = optional ? sql`${alias}.id IS NOT NULL` : sql`true` } = source;
  const inner = { subject: { alias, optional: false } };
  const isAmongSeen = allOf([
    (field && outer.shows(field, source)) ?? sql`true`,
    isMember(outer, members, body, inner),
  ]);
  const revealed = field && outer.rights?.revealing(outer.context.catalog.ownerOf(field), field);
  if (!revealed) return allOf([guard, isAmongSeen]);
  const isAmongAll = isMember(outer.unrestricted, members.unrestricted, body, inner);
  const isRevealed = revealed === true ? undefined : revealTest(outer, revealed, source);
  return allOf([
    guard,
    isRevealed ? sql`(CASE WHEN ${isRevealed} THEN ${isAmongAll} ELSE ${isAmongSeen} END)` : isAmongAll,
  ]);
}

export function isMember(
  outer: SelectBuilder,
  members: SelectBuilder,
  set: Expression,
  bindings: Bindings,
): Sql {
  const asMember = { subject: members.source, edited: bindings.edited ?? bindings.subject };
  switch (set.node) {
    case "all":
      return sql`true`;
    case "subset":
      return allOf([isMember(outer, members, set.of, bindings), members.condition(set.body, asMember)]);
    case "reached":
      return sql`${members.id} IN (SELECT a1 FROM (${selectMembers(outer, set.of, bindings, [set.body], members)}) sources)`;
    case "inline":
      return isInlinedMember(outer, members, set, bindings);
    case "related": {
      if (set.relation.side) return isRelative(outer, members, set, bindings);
      if (set.of.type.kind !== "set") {
        const isOwned = isRelated(members, set.relation, ownedBy(outer.value(set.of, bindings)));
        // The members hide their links to an unreadable record, so that record's set must not list them either.
        const isAsked = outer.rights && set.relation.link && set.relation.isReverse && set.of.type.model;
        const guard = isAsked && outer.follow(set.of, bindings).guard;
        return guard ? allOf([guard, isOwned]) : isOwned;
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
  outer: SelectBuilder,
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

import type { Catalog } from "../../models/catalog";
import type { Relation, TreeSide } from "../../models/relations";
import { pointsToOwnModel } from "../../models/trees";
import { aggregate } from "./aggregates";
import { BOOLEAN } from "./conversions";
import { type Expression, member, startOf, usesRoot } from "../expression";

export const treeSides: TreeSide[] = ["ancestors", "descendants"];

/** `ancestors(category.parent)` are those of `category`. Undefined unless `parent` is a reference to its own model. */
export function relativesBy(catalog: Catalog, side: TreeSide, parent: Expression): Expression | undefined {
  if (parent.node !== "field" || !pointsToOwnModel(catalog, parent.field)) return undefined;
  const { of, field, type } = parent;
  const target = (side === "ancestors" && type.model) || catalog.ownerOf(field);
  // The field is read from each member in turn, as that of a reverse relation is.
  const relation: Relation = { key: side, field, isReverse: true, target, side };
  return member({ node: "related", of, relation }, { kind: "set", model: target });
}

/** `contains` for an ancestor that is the same in every row, so that one walk down from it answers for all of them. */
export function hasAncestor(set: Expression, record: Expression): Expression | undefined {
  const isConstant = record.node === "literal" || (startOf(record) === "user" && !usesRoot(record, "edited"));
  if (set.node !== "related" || set.relation.side !== "ancestors" || !isConstant) return undefined;
  const sql = "(EXISTS (SELECT FROM $1 members WHERE id = a1))";
  return aggregate(set, { sql, args: [record], type: BOOLEAN, seeksAncestor: true });
}

import { aggregates } from "@/lib/formula/functions/aggregates";
import { parseFormula } from "@/lib/formula/syntax/parse";
import { quoteText, type Syntax } from "@/lib/formula/syntax";
import type { Catalog } from "@/lib/models/catalog";
import { fieldByKey, type Model } from "@/lib/models/definitions";
import type { GrantBlueprint } from "@/lib/schema/blueprint";

type Insertion = [position: number, text: string];

/** Inside a set, a bare name refers to the member, and only `$record` refers to the record itself. */
function insertions(syntax: Syntax, reference: string, isInSet: boolean): Insertion[] {
  const within = (part: Syntax, entersSet = false): Insertion[] =>
    insertions(part, reference, isInSet || entersSet);
  switch (syntax.node) {
    case "name":
      return isInSet ? [] : [[syntax.name.start, `${reference}.`]];
    case "variable":
      return /^\$?record$/.test(syntax.name.text) ? [[syntax.name.end, `.${reference}`]] : [];
    case "member":
      return within(syntax.of);
    case "subset":
      return [...within(syntax.of), ...within(syntax.condition, true)];
    case "call":
      return syntax.args.flatMap((arg, index) =>
        within(arg, index > 0 && Object.hasOwn(aggregates, syntax.name.text)),
      );
    case "operator":
      return syntax.args.flatMap((arg) => within(arg));
    default:
      return [];
  }
}

/** Rewrites a record's condition for its rows: `shop = $user.shop` becomes `order.shop = $user.shop`. */
export function throughReference(condition: string, reference: string): string {
  return insertions(parseFormula(condition), reference, false)
    .sort(([a], [b]) => b - a)
    .reduce((text, [position, added]) => text.slice(0, position) + added + text.slice(position), condition);
}

/** The condition for just the rows of those records that a grant covers. */
export function rowCondition(
  catalog: Catalog,
  grant: GrantBlueprint,
  child: Model,
  via: string,
): string | undefined {
  const [owner, reference] = [catalog.model(grant.model), fieldByKey(child, via)];
  const where = grant.where && throughReference(grant.where, via);
  if (!reference || catalog.targetsOf(reference).every((target) => catalog.isA(target, owner))) return where;
  const kinds = catalog.family(owner).filter((member) => catalog.canPointTo(reference, member));
  const isOwners = `${via}._model in [${kinds.map(({ key }) => quoteText(key)).join(", ")}]`;
  return where ? `${isOwners} and (${where})` : isOwners;
}

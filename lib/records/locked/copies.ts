import { kindOf } from "../../fields/traits";
import { inputsOf } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { namesIn } from "../../formula/saved";
import type { Catalog } from "../../models/catalog";
import { asIn, type Field, type Model } from "../../models/definitions";
import { leadsToOwner } from "../../models/ownership";
import type { Context } from "../../query/context";
import { idsByModel } from "../owned/owners";
import { Holds } from "./holds";

/**
 * A copy of a locked record starts afresh in what locked the original, or it could be neither edited nor deleted. So does
 * a copy's state, or copying an approved quote would give one that nobody has approved.
 */

interface Copied {
  id: string;
  model: Model;
  values: Map<Field, unknown>;
}

/** No entry leaves the field to its default. A required one that has none takes its first option, or else stays. */
function freshStart(model: Model, field: Field, value: unknown): [Field, unknown][] {
  const { required, default: given, formulas, settings } = asIn(model, field);
  if (!required || given !== undefined || formulas.defaultFormula) return [];
  if (kindOf(field.type) === "boolean") return [[field, false]];
  return [[field, kindOf(field.type) === "text" ? (settings.options?.[0]?.key ?? value) : value]];
}

function fieldsSetByActions({ allActions }: Catalog): Set<number> {
  const names = allActions
    .flatMap(({ action }) => action.steps.flatMap((step) => (step.type === "set" ? step.values : [])))
    .flatMap(({ field }) => namesIn(field));
  return new Set(names.flatMap((name) => ("field" in name ? name.field : [])));
}

/**
 * Gives a function that leaves out of an original what only actions set. If it is locked, that goes for all that is
 * read-only, and for what its lock reads.
 */
export async function unlockedStarts(
  context: Context,
  originals: Copied[],
): Promise<<Original extends Copied>(original: Original) => Original> {
  const { catalog } = context;
  const setByActions = fieldsSetByActions(catalog);
  const holds = new Holds(context);
  for (const [model, ids] of idsByModel(originals)) await holds.load(model, ids);
  return (original) => {
    const { id, model } = original;
    const own = holds.on(model, id).filter(({ isOwn }) => isOwn);
    const inputs = own.flatMap(({ declaredBy }) => [...inputsOf(Formulas.of(catalog).lock(declaredBy))]);
    const isEarned = (field: Field): boolean =>
      asIn(model, field).readOnly === true && (own.length > 0 || setByActions.has(field.id));
    const startsAfresh = (field: Field): boolean =>
      (inputs.includes(field) || isEarned(field)) && !leadsToOwner(catalog, field);
    const values = [...original.values].flatMap(([field, value]): [Field, unknown][] =>
      startsAfresh(field) ? freshStart(model, field, value) : [[field, value]],
    );
    return { ...original, values: new Map(values) };
  };
}

import { kindOf } from "../../fields/traits";
import { inputsOf } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { asIn, type Field, type Model } from "../../models/definitions";
import { leadsToOwner } from "../../models/ownership";
import type { Context } from "../../query/context";
import { idsByModel } from "../owned/owners";
import { Holds } from "./holds";

/** A copy of a locked record starts afresh in what locked the original, or it could be neither edited nor deleted. */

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

/** Gives a function that leaves out of a locked original what its lock reads, and what only steps can set. */
export async function unlockedStarts(
  context: Context,
  originals: Copied[],
): Promise<<Original extends Copied>(original: Original) => Original> {
  const { catalog } = context;
  const holds = new Holds(context);
  for (const [model, ids] of idsByModel(originals)) await holds.load(model, ids);
  return (original) => {
    const { id, model } = original;
    const own = holds.on(model, id).filter(({ isOwn }) => isOwn);
    if (own.length === 0) return original;
    const inputs = own.flatMap(({ declaredBy }) => [...inputsOf(Formulas.of(catalog).lock(declaredBy))]);
    const startsAfresh = (field: Field): boolean =>
      (inputs.includes(field) || asIn(model, field).readOnly === true) && !leadsToOwner(catalog, field);
    const values = [...original.values].flatMap(([field, value]): [Field, unknown][] =>
      startsAfresh(field) ? freshStart(model, field, value) : [[field, value]],
    );
    return { ...original, values: new Map(values) };
  };
}

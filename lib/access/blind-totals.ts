import { type Expression, modelsOf, partsOf } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import type { Field, Model } from "../models/definitions";
import type { Rights } from "./rights";
import { inEvery, inSome, type Scope } from "./scope";

/**
 * A total adds up what its reader may read. It is _blind_ if they may read nothing of that model: an invoice then comes to 0
 * whatever its lines are, which must not be shown as its amount.
 */

/** A singleton gives a value and no total, and that is empty where it may not be read. */
function isClosedSet(rights: Rights, { type }: Expression): boolean {
  return type.kind === "set" && !modelsOf(type).some((model) => model.singleton || rights.reaches(model));
}

/** The records for which a formula uses no blind total. */
export function withoutBlindTotals(rights: Rights, formula: Expression): Scope {
  if (rights.areFull) return true;
  return inEvery(
    partsOf(formula).map(({ part, inSet }) => {
      if (part.node === "aggregate") return !partsOf(part.of).some((set) => isClosedSet(rights, set.part));
      if (part.node !== "inline" || !part.field) return true;
      const scope = withoutBlindField(rights, rights.catalog.ownerOf(part.field), part.field);
      // A scope is about the formula's own record, so any other needs it to hold for all.
      const isOwn = !inSet && part.of.node === "root" && part.of.root === "subject";
      return isOwn ? scope : scope === true;
    }),
  );
}

function withoutBlindField(rights: Rights, model: Model, field: Field): Scope {
  const formula = Formulas.of(rights.catalog).find(field, "formula");
  return !formula || inSome([rights.revealing(model, field), withoutBlindTotals(rights, formula)]);
}

/** Whether a field uses a blind total in every record. */
export function isBlind(rights: Rights, model: Model, field: Field): boolean {
  return withoutBlindField(rights, model, field) === false;
}

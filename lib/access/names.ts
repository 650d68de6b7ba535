import type { Members } from "../formula/check/members";
import { type Expression, modelsOf } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import type { Model } from "../models/definitions";
import type { Relation } from "../models/relations";
import type { Rights } from "./rights";

/** The relations of a model that lead to something readable, by a field that is not hidden. */
export function visibleRelations(rights: Rights, model: Model): Relation[] {
  return rights.catalog
    .relationsOf(model)
    .filter(({ field, isReverse, target }) => rights.showing(isReverse ? target : model, field) !== false);
}

/** The names that a user's own formula can use. A hidden name gives the same error as one that does not exist. */
export function visibleNames(rights: Rights): Members {
  const { catalog } = rights;
  const formulas = Formulas.of(catalog);
  if (rights.areFull) return formulas;
  const keysOf = (of: Expression): string[] =>
    modelsOf(of.type)
      .flatMap((model) => [
        ...rights.visibleFields(model),
        ...catalog.family(model).flatMap((member) => visibleRelations(rights, member)),
        ...model.fields.filter((field) => of.node === "root" && of.root === "user" && rights.knowsOwn(field)),
      ])
      .map(({ key }) => key);
  return {
    catalog,
    models: catalog.models.filter((model) => rights.reaches(model)),
    keysOf,
    named: (of, key) => (keysOf(of).includes(key) ? formulas.named(of, key) : undefined),
    title: (of) => formulas.title(of),
    toText: (value) => formulas.toText(value),
    currency: (field) => formulas.currency(field),
  };
}

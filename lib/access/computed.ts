import { TEXT } from "../formula/functions/conversions";
import { type Expression, fieldOf, literal, modelsOf, partsOf } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import type { Catalog } from "../models/catalog";
import type { Field, Model } from "../models/definitions";
import { mirrorOf } from "./mirrors";
import { inEvery, type Scope } from "./scope";

/** What grants on other fields and records mean for a computed field. */

/** The part of `Rights` that is needed here. */
interface ReadRights {
  catalog: Catalog;
  rows(action: "read", model: Model): Scope;
  reaches(model: Model): boolean;
  showing(model: Model, field: Field): Scope;
  isUngrantedLinkModel(model: Model): boolean;
}

function bodyOf({ catalog }: ReadRights, field: Field): Expression {
  return Formulas.of(catalog).find(field, "formula") ?? literal(null, TEXT);
}

/** The model that holds the field which a part reads. For a reverse relation, that is the model of its members. */
function holderOf(part: Expression): Model | undefined {
  if (part.node === "related" && part.relation.isReverse) return part.relation.target;
  return "of" in part ? part.of.type.model : undefined;
}

function isRoot(record: Expression): boolean {
  return record.node === "narrow" ? isRoot(record.of) : record.node === "root";
}

function isOfOwnRecord(part: Expression, inSet: boolean): boolean {
  if (!("of" in part) || (part.node === "related" && part.relation.isReverse)) return false;
  return part.of.node === "root" && (part.of.root === "edited" || !inSet);
}

/**
 * The records on which none of a computed field's inputs is hidden. An input that is hidden on only some related
 * records reads as empty there.
 */
export function inputsShown(rights: ReadRights, model: Model, field: Field): Scope {
  return inEvery(
    partsOf(bodyOf(rights, field)).map(({ part, inSet }) => {
      const input = fieldOf(part);
      if (!input) return true;
      if (isOfOwnRecord(part, inSet)) return rights.showing(model, input);
      const holder = holderOf(part) ?? rights.catalog.ownerOf(input);
      return !rights.reaches(holder) || rights.showing(holder, input) !== false;
    }),
  );
}

export function readsOnlyWhatIsSeen(rights: ReadRights, field: Field): boolean {
  const isOpen = (model: Model): boolean => rights.rows("read", model) === true;
  return partsOf(bodyOf(rights, field), { deep: true }).every(({ part }) => {
    const inputs = [
      fieldOf(part),
      part.node === "related" ? mirrorOf(rights.catalog, part.relation) : undefined,
    ];
    const link = part.node === "related" ? part.relation.link?.model : undefined;
    return (
      inputs.every((input) => !input || rights.showing(rights.catalog.ownerOf(input), input) === true) &&
      (!link || isOpen(link) || rights.isUngrantedLinkModel(link)) &&
      (part.type.kind !== "set" || modelsOf(part.type).every(isOpen)) &&
      (!("of" in part) || isRoot(part.of) || modelsOf(part.of.type).every(isOpen))
    );
  });
}

import { type Expression, modelsOf, partsOf } from "../../formula/expression";
import { unlessBroken } from "../../formula/formulas";
import type { Catalog } from "../../models/catalog";
import { asIn, type Model } from "../../models/definitions";
import { pathOf } from "../blueprint";
import { formulasIn } from "../kinds";

/** A record's id, written in a default or a formula. */
export interface Mention {
  path: string;
  /** The root of a family that the record may belong to. */
  model: Model;
  id: string;
}

const isRecord = ({ type }: Expression): boolean => type.kind === "reference" || type.kind === "id";

const allParts = (value: Expression): Expression[] => partsOf(value).map(({ part }) => part);

/** The records whose ids a comparison reads as text, as in `text(_id) = "12"`. */
function recordsAsText(value: Expression): Expression[] {
  if (value.node !== "apply" || value.type.kind !== "text") return [];
  return value.args.flatMap((arg) => (isRecord(arg) ? [arg] : recordsAsText(arg)));
}

function idsIn(formula: Expression): { models: Model[]; id: string }[] {
  const written = (value: Expression, record: Expression): { models: Model[]; id: string }[] =>
    value.node === "literal" && value.value ? [{ models: modelsOf(record.type), id: value.value }] : [];
  return allParts(formula).flatMap((part) => {
    if (part.node !== "apply" || !part.fn.sign) return isRecord(part) ? written(part, part) : [];
    const texts = part.args.flatMap(allParts).filter(({ type }) => type.kind === "text");
    return part.args
      .flatMap(recordsAsText)
      .flatMap((record) => texts.flatMap((text) => written(text, record)));
  });
}

export function mentionsIn(catalog: Catalog): Mention[] {
  const inDefaults = catalog.models.flatMap((model) =>
    model.fields.flatMap((field) => {
      const id = asIn(model, field).default;
      if (field.type !== "reference" || typeof id !== "string") return [];
      const isInherited = catalog.findField(field.id)?.model.id !== model.id && id === field.default;
      return isInherited
        ? []
        : { path: pathOf(model, field, "default"), models: catalog.targetsOf(field), id };
    }),
  );
  const inFormulas = formulasIn(catalog).flatMap(({ path, check }) => {
    const checked = unlessBroken(check);
    return checked ? idsIn(checked.expression).map((found) => ({ path, ...found })) : [];
  });
  return [...inDefaults, ...inFormulas].flatMap(({ path, models, id }) =>
    models.map((model) => ({ path, model: catalog.rootOf(model), id })),
  );
}

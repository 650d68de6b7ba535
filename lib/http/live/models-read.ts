import { conditionOf } from "../../access/conditions";
import type { Rights } from "../../access/rights";
import { whenOf } from "../../formula/defined/actions";
import { type Expression, modelsOf, partsOf, root } from "../../formula/expression";
import { currencyOf } from "../../formula/currency";
import { Formulas, unlessBroken } from "../../formula/formulas";
import { type Model, rootId, USER_MODEL_ID } from "../../models/definitions";
import { locksReaching } from "../../models/record-locks";
import type { WatchedRead } from "./watched-read";

function modelsIn(expression: Expression | undefined): Model[] {
  if (!expression) return [];
  return partsOf(expression, { deep: true }).flatMap(({ part }) => [
    ...modelsOf(part.type),
    ...(part.node === "related" && part.relation.link ? [part.relation.link.model] : []),
  ]);
}

/**
 * The ids of the root models that a read's answer may depend on: through its fields, its filter, the titles that it
 * shows and the conditions of the reader's grants. One too many only costs a query, but one too few would miss a change.
 */
export function modelsRead(rights: Rights, { kind, params, filter, paths }: WatchedRead): number[] {
  const { catalog } = rights;
  const addressed = catalog.models.find(({ key }) => key === params.model);
  if (!addressed || kind === "model") return [];
  const formulas = Formulas.of(catalog);
  const relations = catalog
    .family(addressed)
    .flatMap((model) => catalog.relationsOf(model))
    // A history tells of links that were made from their other end, which give this record no version.
    .filter(({ key, link }) => (kind === "history" ? link !== undefined : key === params.relation));
  // Any record shows who last changed it.
  const found = new Set([addressed, catalog.modelById(USER_MODEL_ID)]);
  const add = (make: () => Expression | undefined): void =>
    modelsIn(unlessBroken(make)).forEach((model) => found.add(model));

  for (const relation of relations) add(() => formulas.related(root("subject", addressed), relation));
  for (const listed of kind === "related" ? relations.map(({ target }) => target) : [addressed]) {
    for (const field of rights.visibleFields(listed)) {
      add(() => formulas.value(catalog.ownerOf(field), field));
      add(() => currencyOf(formulas, formulas.value(catalog.ownerOf(field), field)));
    }
    for (const holder of locksReaching(catalog, listed)) {
      found.add(holder);
      add(() => formulas.lock(holder));
    }
    for (const owned of catalog.familyActions(listed)) add(() => whenOf(formulas, owned));
    if (filter?.trim()) add(() => formulas.filter(listed, filter));
    for (const path of paths) add(() => formulas.filter(listed, `${path} = null`));
  }
  // A set's loop also visits what is added on the way.
  for (const model of found) {
    if (model.isLink) continue;
    add(() => formulas.title(root("subject", model)));
    for (const grant of rights.grantsOn(model)) add(() => conditionOf(catalog, grant));
  }
  // Views and triggers tie adopted tables together in ways that the definitions do not show.
  const adopted = [...found].some(({ table }) => table) ? catalog.models.filter(({ table }) => table) : [];
  return [...new Set([...found, ...adopted].map(rootId))];
}

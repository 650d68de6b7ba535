import type { Catalog } from "@/lib/models/catalog";
import { type Field, type Model, ownFields } from "@/lib/models/definitions";

export const tieKinds = ["manyToOne", "oneToOne", "manyToMany", "subtype"] as const;

export type TieKind = (typeof tieKinds)[number];

/** A line of the diagram, from the model that declares it. */
export interface Tie {
  id: string;
  kind: TieKind;
  from: Model;
  to: Model;
  /** Absent for a subtype. */
  field?: Field;
}

export interface ModelGraph {
  models: Model[];
  ties: Tie[];
}

function kindOf({ type, unique }: Field): TieKind {
  return type === "references" ? "manyToMany" : unique ? "oneToOne" : "manyToOne";
}

function tiesFrom(catalog: Catalog, from: Model): Tie[] {
  const parent = catalog.findModel(from.extends);
  const references = ownFields(from).flatMap((field) =>
    catalog
      .targetsOf(field)
      .map((to) => ({ id: `${field.id}-${to.id}`, kind: kindOf(field), from, to, field })),
  );
  return parent ? [{ id: `${from.id}`, kind: "subtype", from, to: parent }, ...references] : references;
}

export function touches({ from, to }: Tie, model: Model): boolean {
  return from.id === model.id || to.id === model.id;
}

/** Every model. The built-in one is left out until something is tied to it. */
export function wholeGraph(catalog: Catalog): ModelGraph {
  const ties = catalog.models.flatMap((model) => tiesFrom(catalog, model));
  const models = catalog.models.filter((model) => !model.builtIn || ties.some((tie) => touches(tie, model)));
  return { models, ties };
}

/** A model and those one step from it, by its own relations or by those that it inherits. */
export function neighbourhood(catalog: Catalog, centre: Model): ModelGraph {
  const lineage = catalog.lineage(centre);
  const ties = wholeGraph(catalog).ties.filter((tie) =>
    tie.kind === "subtype"
      ? tie.to === centre || lineage.includes(tie.from)
      : lineage.some((model) => touches(tie, model)),
  );
  const models = catalog.models.filter(
    (model) => model === centre || ties.some((tie) => touches(tie, model)),
  );
  return { models, ties };
}

/** The graph's connected components, largest first. */
export function islandsOf({ models, ties }: ModelGraph): ModelGraph[] {
  const unvisited = new Set(models);
  const islands: ModelGraph[] = [];
  for (const first of unvisited) {
    const reached = new Set([first]);
    for (const model of reached) {
      unvisited.delete(model);
      for (const { from, to } of ties.filter((tie) => touches(tie, model))) reached.add(from).add(to);
    }
    islands.push({
      models: models.filter((model) => reached.has(model)),
      ties: ties.filter(({ from }) => reached.has(from)),
    });
  }
  return islands.sort((a, b) => b.models.length - a.models.length);
}

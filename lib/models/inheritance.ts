import type { Model, Override } from "./definitions";

/** A model and its ancestors, nearest first. It stops short of a cycle, which the planner reports. */
export function lineageIn(models: Model[], model: Model): Model[] {
  const lineage = [model];
  for (const { extends: parentId } of lineage) {
    const parent = models.find(({ id }) => id === parentId);
    if (parent && !lineage.includes(parent)) lineage.push(parent);
  }
  return lineage;
}

function mergedOverrides(fromRoot: Model[]): Record<number, Override> {
  const merged: Record<number, Override> = {};
  for (const [id, override] of fromRoot.flatMap(({ overrides }) => Object.entries(overrides ?? {}))) {
    merged[Number(id)] = { ...merged[Number(id)], ...override };
  }
  return merged;
}

/** The models with all that each inherits. Fields are shared with the ancestors, and not copied. */
export function withInheritance(declared: Model[]): Model[] {
  const lineages = new Map(declared.map((model) => [model, lineageIn(declared, model)]));
  return declared.map((model) => {
    const fromRoot = (lineages.get(model) ?? []).toReversed();
    const [root] = fromRoot;
    if (!root || root === model) return model;
    const fields = fromRoot.flatMap((ancestor) => ancestor.fields);
    const family = declared.filter((other) => lineages.get(other)?.includes(model)).map(({ id }) => id);
    return {
      ...model,
      fields,
      group: fromRoot.findLast(({ group }) => group)?.group,
      drafts: fromRoot.some(({ drafts }) => drafts) || undefined,
      list: Object.assign({}, ...fromRoot.map(({ list }) => list)),
      form: Object.assign({}, ...fromRoot.map(({ form }) => form)),
      overrides: mergedOverrides(fromRoot),
      ancestry: { root: root.id, family, inherited: fields.length - model.fields.length },
    };
  });
}

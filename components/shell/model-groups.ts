import type { ModelSummary } from "@/lib/records/describe/model-summary";

/** Models under their groups, in the order in which each group first appears. Those with none come first. */
export function byGroup<Model extends ModelSummary>(models: Model[]): [group: string, models: Model[]][] {
  const groups = new Set(["", ...models.map(({ group = "" }) => group)]);
  return [...groups]
    .map((name): [string, Model[]] => [name, models.filter(({ group = "" }) => group === name)])
    .filter(([, members]) => members.length > 0);
}

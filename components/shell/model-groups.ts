import { type LucideIcon, SlidersHorizontal, Table2, Users } from "lucide-react";
import type { ModelSummary } from "@/lib/records/describe/model-view";

/** Models under their groups, in the order in which each group first appears. Those with none come first. */
export function byGroup<Model extends ModelSummary>(models: Model[]): [group: string, models: Model[]][] {
  const groups = new Set(["", ...models.map(({ group = "" }) => group)]);
  return [...groups]
    .map((name): [string, Model[]] => [name, models.filter(({ group = "" }) => group === name)])
    .filter(([, members]) => members.length > 0);
}

export function modelIcon({ singleton, builtIn }: { singleton?: boolean; builtIn?: boolean }): LucideIcon {
  return builtIn ? Users : singleton ? SlidersHorizontal : Table2;
}

import type { ModelView } from "@/lib/records/describe/model-view";

/** Whether the user's grants could allow a merge. The server checks it all again. */
export function mayMerge({ table, singleton, family }: ModelView): boolean {
  const isGranted = family.some(({ actions }) => actions.includes("update") && actions.includes("delete"));
  return isGranted && !table && !singleton;
}

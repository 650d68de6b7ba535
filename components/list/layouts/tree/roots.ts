import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { ListQuery } from "../../controller/use-list-query";

/**
 * The condition for the top of a tree, so that every record of the list is either there or below one that is. A record
 * is at the top if its parent is empty, unreadable, of another subtype or not a match.
 *
 * Undefined where the list cannot be asked about a record's parent. Its records are then drawn side by side.
 */
export function rootsOf(
  model: ModelView,
  { key, settings, targets }: FieldView,
  { filter, search }: Pick<ListQuery, "filter" | "search">,
  readsAll: boolean,
): string | undefined {
  // Inside a set, these would stand for the child.
  if (search?.trim() || filter?.includes("$record")) return undefined;
  const mayLoop = model.table !== undefined || !(settings.tree || settings.onDelete === "cascade");
  const hasEveryParent = readsAll && !model.table && targets.every((target) => target.key === model.key);
  const matches = filter?.trim() ? ` and (${filter})` : "";
  const orphans =
    hasEveryParent && !matches ? `${key} = null` : `not any(@${model.key}[_id = $record.${key}${matches}])`;
  return mayLoop ? `${orphans} or contains(ancestors(${key}), _id)` : orphans;
}

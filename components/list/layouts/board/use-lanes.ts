import { kindOf } from "@/lib/fields/traits";
import type { FieldView } from "@/lib/records/describe/field-view";
import { valueOf } from "@/lib/records/record";
import { type Groups, keyOf, type ShownGroup } from "../groups/use-groups";
import type { Moves } from "../shared/use-moves";
import { useSubset } from "../shared/use-subset";

const KEPT_CARDS = 10;

/** Whether a card could be put in the lane of the empty value. */
function canBeEmptied(field: FieldView, { setters }: Groups): boolean {
  if (field.readOnly) return setters.some(({ changes }) => changes.some(({ to }) => to === null));
  return !field.required && kindOf(field.valueType) !== "boolean";
}

/** The groups as lanes. A card that the user has just moved stays at the top of a lane whose pages have not reached it. */
export function useLanes(field: FieldView, read: Groups, moves: Moves): ShownGroup[] {
  const recent = moves.since(-1).slice(-KEPT_CARDS);
  const ids = recent.map(({ id }) => id);
  const isWanted = ids.length > 0 && read.groups.some(({ hasMore }) => hasMore);
  const moved = useSubset(isWanted ? `_id in ${JSON.stringify(ids)}` : undefined, {
    fields: [field.key],
    moves,
    holds: () => true,
  });
  const shown = new Set(read.groups.flatMap(({ records }) => records.map(({ id }) => id)));
  // The lanes may be read back before these have first been read.
  const kept = moved.isLoaded || moved.records.length > 0 ? moved.records : recent;
  const unseen = kept.filter(({ id }) => !shown.has(id));
  return read.groups
    .map((lane) => {
      const own = unseen.filter(
        ({ values }) => lane.value !== undefined && keyOf(valueOf(values, field.key)) === keyOf(lane.value),
      );
      return lane.hasMore ? { ...lane, records: [...own, ...lane.records] } : lane;
    })
    .filter(
      ({ value, records, hasMore }) =>
        value !== null || records.length > 0 || hasMore || canBeEmptied(field, read),
    );
}

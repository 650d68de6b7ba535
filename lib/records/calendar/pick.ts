import type { SpanGroup } from "../../query/spans";

/**
 * Of one row's groups, the records to show: the earliest `perDay` of each day, and `most` in all. One that is crowded out
 * of its first days is still wanted for its later ones.
 */
export function pickShown(groups: SpanGroup[], days: number, perDay: number, most: number): string[] {
  const taken = Array.from({ length: days }, () => 0);
  const shown: string[] = [];
  for (const { first, last, ids } of groups) {
    const room = Math.min(perDay - Math.min(...taken.slice(first, last + 1)), most - shown.length);
    const picked = ids.slice(0, room);
    for (let day = first; day <= last; day++) taken[day] = (taken[day] ?? 0) + picked.length;
    shown.push(...picked);
  }
  return shown;
}

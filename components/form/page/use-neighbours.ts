import { useEffect, useMemo, useSyncExternalStore } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordList } from "@/lib/records/read";
import { withParameters } from "../../addresses";
import { type Api, useApi } from "../../api";
import {
  type Direction,
  type Stop,
  stopsOn,
  storedTrail,
  storeTrail,
  type Trail,
  watchTrails,
} from "../../list/place/trail";

export type Neighbours = Partial<Record<Direction, Stop>>;

function neighboursIn({ stops }: Trail, id: string): Neighbours | undefined {
  const index = stops.findIndex((stop) => stop.id === id);
  return index < 0 ? undefined : { previous: stops[index - 1], next: stops[index + 1] };
}

/** Adds the page beyond an end that the record is at, or else drops the neighbours that have been deleted. */
async function mended(api: Api, trail: Trail, id: string, signal: AbortSignal): Promise<Trail> {
  const list = (path: string, parameters: Record<string, string | null>): Promise<RecordList> =>
    api("GET", withParameters(path, parameters), undefined, signal);
  const neighbours = neighboursIn(trail, id);
  if (!neighbours) return trail;
  for (const direction of ["next", "previous"] as const) {
    const cursor = trail[direction];
    if (neighbours[direction] || !cursor) continue;
    const page = await list(trail.path, { cursor });
    // An edit may have moved a record from a page that is known to this one.
    const added = stopsOn(page, cursor).filter((stop) => !trail.stops.some((old) => old.id === stop.id));
    const stops = direction === "next" ? [...trail.stops, ...added] : [...added, ...trail.stops];
    return { ...trail, stops, [direction]: page[direction] };
  }
  const ids = Object.values(neighbours).flatMap((stop) => stop?.id ?? []);
  if (ids.length === 0) return trail;
  const { items } = await list(trail.path, {
    filter: `_id in ${JSON.stringify(ids)}`,
    search: null,
    limit: "2",
  });
  const gone = ids.filter((wanted) => !items.some((item) => item.id === wanted));
  return { ...trail, stops: trail.stops.filter((stop) => !gone.includes(stop.id)) };
}

/** The records before and after one in the list that it was opened from. Undefined if it came from no list. */
export function useNeighbours({ key, alternatives }: ModelView, id: string): Neighbours | undefined {
  const api = useApi();
  const stored = useSyncExternalStore(
    watchTrails,
    () => storedTrail(key),
    () => "null",
  );
  const trail: Trail | null = useMemo(() => JSON.parse(stored), [stored]);
  useEffect(() => {
    if (!trail) return;
    const asking = new AbortController();
    const keep = (newer: Trail): void => {
      const sharing = alternatives.map((other) => other.key).filter((other) => storedTrail(other) === stored);
      if (!asking.signal.aborted) storeTrail([key, ...sharing], newer);
    };
    // After a failure, the neighbours that are known already still work.
    mended(api, trail, id, asking.signal).then(keep, () => undefined);
    return () => asking.abort();
  }, [api, key, alternatives, stored, trail, id]);
  return trail ? neighboursIn(trail, id) : undefined;
}

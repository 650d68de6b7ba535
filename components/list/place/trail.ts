import type { RecordLink } from "@/lib/problems";
import type { RecordList } from "@/lib/records/read";

/**
 * The records of the list that each model was last seen in, in this tab, for previous and next. A record keeps its
 * place once it is open, even if an edit takes it out of the list, so a queue can be worked through.
 */

export interface Stop extends Pick<RecordLink, "id" | "model"> {
  /** Of the page that it was found on. */
  cursor: string | null;
}

export interface Trail extends Pick<RecordList, "previous" | "next"> {
  /** The API's path for the list, without a cursor. */
  path: string;
  stops: Stop[];
}

export type Direction = "previous" | "next";

const storageKey = (modelKey: string): string => `fieldhouse.trail.${modelKey}`;
const listeners = new Set<() => void>();

export function watchTrails(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** As JSON, so that two readings can be compared. */
export function storedTrail(modelKey: string): string {
  return sessionStorage.getItem(storageKey(modelKey)) ?? "null";
}

/** A subtype's records are in its parents' lists too, so a trail is kept for each of a family. */
export function storeTrail(modelKeys: string[], trail: Trail | null): void {
  for (const key of modelKeys) sessionStorage.setItem(storageKey(key), JSON.stringify(trail));
  for (const listener of listeners) listener();
}

export function stopsOn({ items }: RecordList, cursor: string | null): Stop[] {
  return items.map(({ id, model }) => ({ id, model, cursor }));
}

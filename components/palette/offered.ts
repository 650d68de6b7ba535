import { useEffect, useId, useSyncExternalStore } from "react";
import type { Entry } from "./entry";

/** What the screen behind the palette offers to do with what it shows, such as the open record's actions. */

export type Offer = Pick<Entry, "icon" | "label" | "detail" | "run">;

const offers = new Map<string, Offer[]>();
const listeners = new Set<() => void>();
let entries: Entry[] = [];

function setOffers(owner: string, own: Offer[]): void {
  if (own.length > 0) offers.set(owner, own);
  else offers.delete(owner);
  entries = [...offers].flatMap(([id, some]) =>
    some.map((offer): Entry => ({ ...offer, group: "here", key: `${id} ${offer.label}` })),
  );
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Puts commands in the palette, for as long as the component is shown. */
export function useOffers(own: Offer[]): void {
  const owner = useId();
  useEffect(() => {
    setOffers(owner, own);
    return () => setOffers(owner, []);
  });
}

export function useOffered(): Entry[] {
  return useSyncExternalStore(subscribe, () => entries);
}

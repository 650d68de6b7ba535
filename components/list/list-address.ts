import { useSearchParams } from "next/navigation";
import { useEffect, useSyncExternalStore } from "react";

/** A list's whole state is its address. Each tab remembers it, so that coming back from a record restores it. */

const storageKey = (modelKey: string): string => `fieldhouse.list.${modelKey}`;

const neverChanges = (): (() => void) => () => undefined;

export function useRememberedAddress(modelKey: string): void {
  const query = useSearchParams().toString();
  useEffect(() => sessionStorage.setItem(storageKey(modelKey), query), [modelKey, query]);
}

export function useListAddress(modelKey: string): string {
  const query = useSyncExternalStore(
    neverChanges,
    () => sessionStorage.getItem(storageKey(modelKey)),
    () => null,
  );
  return `/m/${modelKey}${query ? `?${query}` : ""}`;
}

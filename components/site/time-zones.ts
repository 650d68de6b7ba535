"use client";

import { timeZoneNames, timeZoneSpellings } from "@/lib/i18n/time-zones";
import { useBrowserValue } from "../ui/use-browser-value";

export function zoneLabel(zone: string): string {
  return zone.replaceAll("_", " ");
}

/** Undefined on the server, and in a browser that knows only its offset. */
export function useBrowserZone(): string | undefined {
  return useBrowserValue<string | undefined>(
    () => timeZoneSpellings(Intl.DateTimeFormat().resolvedOptions().timeZone)[0],
    undefined,
  );
}

/** The zones to choose from, with `current` among them. The server does not know the browser's list. */
export function useZoneOptions(current: string): [zone: string, label: string][] {
  const isInBrowser = useBrowserValue(() => true, false);
  const zones = new Set([...(isInBrowser ? timeZoneNames() : []), current]);
  return [...zones].map((zone) => [zone, zoneLabel(zone)]);
}

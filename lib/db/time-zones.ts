import type pg from "pg";
import { timeZoneSpellings } from "../i18n/time-zones";

// Next loads this module once for each bundle.
const shared = globalThis as { fieldhouseServerZones?: Set<string> };

/** Asked once, when the site is opened, because the server reads a file for each zone. */
export async function loadServerTimeZones(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ name: string }>("SELECT name FROM pg_timezone_names");
  shared.fieldhouseServerZones = new Set(rows.map(({ name }) => name));
}

/** A name of the zone that both Node and the PostgreSQL server know. No other name may go into SQL. */
export function serverTimeZone(zone: string): string | undefined {
  return timeZoneSpellings(zone).find((name) => shared.fieldhouseServerZones?.has(name) ?? true);
}

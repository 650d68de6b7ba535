import type pg from "pg";
import { isOffset, timeZoneSpellings } from "../i18n/time-zones";
import type { Problem } from "../problems";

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

/** The reasons, if any, why the site or a user cannot choose this zone. */
export function timeZoneProblems(zone: string): Problem[] {
  if (serverTimeZone(zone)) return [];
  if (isOffset(zone)) return [{ path: "timeZone", code: "time_zone_is_offset" }];
  const isZone = timeZoneSpellings(zone).length > 0;
  return [{ path: "timeZone", code: isZone ? "time_zone_not_on_server" : "unknown_time_zone" }];
}

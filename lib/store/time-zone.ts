import { sql } from "../db/sql";
import { serverTimeZone } from "../db/time-zones";
import { settings } from "../settings";

/**
 * The site's time zone. Each request reads it along with its user or the definitions' version, so instances agree at
 * once and no query is added.
 */

// Next loads this module once for each bundle.
const shared = globalThis as { fieldhouseStoredZone?: string | null };

export interface StoredZone {
  /** Null until somebody has chosen one. */
  storedZone: string | null;
}

/** A column for a query whose row then goes to `noteStoredZone`. */
export const STORED_ZONE = sql`fieldhouse.stored_time_zone() AS "storedZone"`;

/** Gives the rest of the row. */
export function noteStoredZone<Row extends StoredZone>({
  storedZone,
  ...rest
}: Row): Omit<Row, "storedZone"> {
  shared.fieldhouseStoredZone = storedZone;
  return rest;
}

/** Where the zone comes from. */
export function timeZoneSource(): "variable" | "stored" | "default" {
  return settings().timeZone ? "variable" : shared.fieldhouseStoredZone ? "stored" : "default";
}

/** As the PostgreSQL server spells it. */
export function siteTimeZone(): string {
  const zone = settings().timeZone ?? shared.fieldhouseStoredZone ?? "UTC";
  return serverTimeZone(zone) ?? zone;
}

import { database } from "../db/client";
import { serverTimeZone } from "../db/time-zones";
import { storeFirstTimeZone } from "../schema/site-settings";
import { settings, StartupError } from "../settings";
import { currentVersion } from "../store/definitions";
import { siteTimeZone } from "../store/time-zone";

export async function checkTimeZone(): Promise<void> {
  await currentVersion(database());
  const zone = siteTimeZone();
  if (!serverTimeZone(zone)) {
    throw new StartupError(
      `The PostgreSQL server does not know the time zone ${zone}: update its time zone data, or name another in FIELDHOUSE_TIME_ZONE.`,
    );
  }
}

/** A zone that comes only from FIELDHOUSE_TIME_ZONE is stored, so that backups include it. */
export async function initTimeZone(): Promise<void> {
  await checkTimeZone();
  if (settings().timeZone) await storeFirstTimeZone(database(), siteTimeZone());
}

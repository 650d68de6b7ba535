import { database, type Db } from "../../db/client";
import { sql } from "../../db/sql";
import { differingSettings, ownSettings, type SharedSettings } from "./shared-settings";

/** A copy of the database has the rows of its original's instances, which are not its own. */
export const IS_RUNNING = sql`seen_at > clock_timestamp() - interval '10 seconds' AND location = fieldhouse.location()`;

export interface Disagreement {
  /** The name of an environment variable. */
  setting: string;
  /** The host and port of the instance that has another value. */
  instance: string;
  /** When that instance last showed that it runs. */
  seenAt: Date;
}

/** Where the settings of this process differ from those of the site's running instances. */
export async function disagreeingSettings(db: Db = database()): Promise<Disagreement[]> {
  const own = await ownSettings();
  const running = await db.$queryRaw<{ name: string; settings: SharedSettings; seenAt: Date }[]>`
    SELECT name, settings, seen_at AS "seenAt" FROM fieldhouse.instance WHERE ${IS_RUNNING} ORDER BY name`;
  const found: Disagreement[] = [];
  for (const { name, settings, seenAt } of running) {
    for (const setting of await differingSettings(db, own, settings)) {
      found.push({ setting, instance: name, seenAt });
    }
  }
  return found;
}

import { type Actor, requireAdministrator } from "../access/actor";
import { withoutAllowance } from "../db/allowance";
import type { Db } from "../db/client";
import { timeZoneProblems } from "../db/time-zones";
import { scheduleUpkeep } from "../indexes/upkeep";
import { refusal, refuseIfAny } from "../problems";
import { reading } from "../records/context";
import { holdModels } from "../store/definitions";
import { timeZoneSource } from "../store/time-zone";
import { changingEverything } from "./locks";

export interface SiteSettings {
  timeZone: string;
  /** `variable` is FIELDHOUSE_TIME_ZONE, and `default` is UTC until an administrator chooses. */
  timeZoneSource: ReturnType<typeof timeZoneSource>;
}

export async function getSiteSettings(actor: Actor): Promise<SiteSettings> {
  requireAdministrator(actor);
  const { catalog } = await reading(actor);
  return { timeZone: catalog.timeZone, timeZoneSource: timeZoneSource() };
}

/** Leaves a zone that the site already has. */
export async function storeFirstTimeZone(db: Db, timeZone: string): Promise<void> {
  await db.site.updateMany({ where: { timeZone: null }, data: { timeZone } });
}

/** No stored total depends on the zone. An index can, and is then built again. */
export async function changeTimeZone(actor: Actor, timeZone: string): Promise<void> {
  requireAdministrator(actor);
  refuseIfAny(422, timeZoneProblems(timeZone));
  if (timeZoneSource() === "variable") throw refusal(409, "time_zone_from_variable", {}, "timeZone");
  // A write that is under way ends in the zone that it began in.
  await withoutAllowance(async () =>
    changingEverything((await reading(actor)).catalog, async (db) => {
      await db.site.updateMany({ data: { timeZone } });
      await scheduleUpkeep(db, await holdModels(db, []));
    }),
  );
}

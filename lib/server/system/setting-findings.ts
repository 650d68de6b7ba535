import { usersWithUnreadableFactor } from "../../auth/second-factor/unreadable";
import type { Db } from "../../db/client";
import { serverTimeZone } from "../../db/time-zones";
import { settings } from "../../settings";
import { textFingerprintState } from "../../store/physical/text-fingerprint";
import { siteTimeZone, timeZoneSource } from "../../store/time-zone";
import { disagreeingSettings } from "../instances/disagreements";
import { advice, type Finding, problem } from "./findings";

/** Settings that disagree: with another instance's, with each other, or with what the site has stored. */

async function timeZoneFindings(db: Db): Promise<Finding[]> {
  const [zone, stored] = [siteTimeZone(), (await db.site.findFirst())?.timeZone];
  if (timeZoneSource() === "default") return [advice("time_zone_unset")];
  return stored && (serverTimeZone(stored) ?? stored) !== zone
    ? [advice("time_zone_differs", { zone, stored })]
    : [];
}

async function durabilityFindings(db: Db): Promise<Finding[]> {
  const off = await db.$queryRaw<{ setting: string }[]>`
    SELECT name AS setting FROM pg_settings
    WHERE name IN ('autovacuum', 'fsync', 'synchronous_commit') AND setting = 'off' ORDER BY name`;
  return off.map(({ setting }) => problem("postgres_setting_off", { setting }));
}

export async function settingFindings(db: Db): Promise<Finding[]> {
  const { url, trustedProxies } = settings();
  const found = (await disagreeingSettings(db)).map(({ setting, instance }) =>
    problem("instances_disagree", { setting, instance }),
  );
  const users = await usersWithUnreadableFactor(db);
  if (users.length > 0) found.push(problem("factors_unreadable", { users: users.join(", ") }));
  if ((await textFingerprintState(db)) === "changed") found.push(problem("text_order_changed"));
  if (url.protocol === "https:" && trustedProxies.rules.length === 0) found.push(problem("proxy_unnamed"));
  return [...found, ...(await durabilityFindings(db)), ...(await timeZoneFindings(db))];
}

import { operator } from "../../access/actor";
import { database } from "../../db/client";
import { connect } from "../../db/connect";
import { pendingMigrations, readMigrations } from "../../db/migrate";
import { type Locale, localeFor } from "../../i18n/locale";
import { settings, StartupError } from "../../settings";
import { checkAgainstLastRun } from "../instances/last-run";
import { ownSettings } from "../instances/shared-settings";
import { listen } from "../listener";
import { openSite, type Say } from "../site";
import { checkTimeZone } from "../time-zone";
import { machineReport, runningInstances, systemReport, type SystemReport } from ".";
import { advice, type Finding, problem } from "./findings";
import { loadConfig } from "../../extensions/load";

/** The report from outside a server: the site may be stopped, behind this release, or impossible to open. */

async function needsUpgrade(): Promise<boolean> {
  const client = await connect(settings().databaseUrl ?? "");
  return (await pendingMigrations(client, await readMigrations()).finally(() => client.end())).length > 0;
}

/** Makes the checks of a start, without starting. */
async function startFindings(): Promise<Finding[]> {
  if ((await runningInstances(database())).length > 0) return [];
  const found = [advice("not_running")];
  for (const check of [
    async () => (await listen()).close(),
    async () => checkAgainstLastRun(database(), await ownSettings()),
    checkTimeZone,
  ]) {
    await check().catch((error: unknown) => {
      if (!(error instanceof StartupError)) throw error;
      found.push(problem("start_refused", { reason: error.message }));
    });
  }
  return found;
}

async function examineOpenSite(locale: Locale): Promise<SystemReport> {
  if (await needsUpgrade()) return machineReport(settings().dataDir, [problem("upgrade_pending")], locale);
  const unloaded = await loadConfig().then(
    () => [],
    ({ message: reason }: Error) => [problem("start_refused", { reason })],
  );
  return systemReport(operator, locale, [...unloaded, ...(await startFindings())]);
}

/** Neither creates nor migrates the site. Whatever keeps it from being read is a finding. */
export async function examineSite(say: Say): Promise<SystemReport> {
  let [dataDir, locale]: [string | undefined, Locale] = [undefined, localeFor([], "en", "UTC")];
  try {
    [dataDir, locale] = [settings().dataDir, localeFor([], settings().language, "UTC")];
    const site = await openSite(say, { asItIs: true });
    return await examineOpenSite(locale).finally(site.close);
  } catch (error) {
    return machineReport(dataDir, [problem("cannot_open", { reason: (error as Error).message })], locale);
  }
}

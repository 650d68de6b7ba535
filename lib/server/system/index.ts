import project from "../../../package.json";
import { type Actor, requireAdministrator } from "../../access/actor";
import { database, type Db } from "../../db/client";
import type { Locale } from "../../i18n/locale";
import { settings } from "../../settings";
import { currentCatalog, currentVersion } from "../../store/definitions";
import { readSiteHooks } from "../../store/site-hooks";
import { siteTimeZone, timeZoneSource } from "../../store/time-zone";
import { lastGoodBackup } from "../../transfer/nightly/list";
import { IS_RUNNING } from "../instances/disagreements";
import { backupFindings } from "./backup-findings";
import { codeFindings, type LoadedCode, loadedCode } from "./code-findings";
import { deliveryFindings } from "./delivery-findings";
import { type Disk, diskFindings, diskOf } from "./disk";
import { type Finding, type WordedFinding, wordFindings } from "./findings";
import { settingFindings } from "./setting-findings";
import { jobFindings, type RunningWork, runningWork } from "./work";

/** The state of a site, for Settings → System, `GET /api/v1/system` and `doctor`. It changes nothing. */

export interface SystemReport {
  /** False if any finding is a problem. */
  ok: boolean;
  findings: WordedFinding[];
  versions: { fieldhouse: string; node: string; postgres: string | null };
  timeZone: { name: string; source: ReturnType<typeof timeZoneSource> } | null;
  /** That of the data folder. */
  disk: Disk | null;
  databaseBytes: number | null;
  lastBackup: { at: string; bytes: number } | null;
  /** The host and port of each server that is running. */
  instances: string[];
  running: RunningWork[];
  /** Null without a configuration file. */
  code: LoadedCode | null;
}

/** As much as can be said without the database. */
export async function machineReport(
  dataDir: string | undefined,
  found: Finding[],
  locale: Locale,
): Promise<SystemReport> {
  const disk = dataDir ? await diskOf(dataDir) : null;
  const findings = wordFindings([...found, ...diskFindings(disk, locale)], locale);
  return {
    ok: findings.every(({ level }) => level !== "problem"),
    findings,
    versions: { fieldhouse: project.version, node: process.versions.node, postgres: null },
    timeZone: null,
    disk,
    databaseBytes: null,
    lastBackup: null,
    instances: [],
    running: [],
    code: loadedCode(),
  };
}

export async function runningInstances(db: Db): Promise<string[]> {
  const rows = await db.$queryRaw<{ name: string }[]>`
    SELECT DISTINCT name FROM fieldhouse.instance WHERE ${IS_RUNNING} ORDER BY name`;
  return rows.map(({ name }) => name);
}

/** `found` is what the caller has found besides. */
export async function systemReport(
  actor: Actor,
  locale: Locale,
  found: Finding[] = [],
): Promise<SystemReport> {
  requireAdministrator(actor);
  const db = database();
  // This reads the stored time zone too.
  await currentVersion(db);
  await readSiteHooks(db);
  const catalog = await currentCatalog(db);
  const [{ postgres, databaseBytes }] = await db.$queryRaw<[{ postgres: string; databaseBytes: number }]>`
    SELECT split_part(current_setting('server_version'), ' ', 1) AS postgres,
      pg_database_size(current_database())::float8 AS "databaseBytes"`;
  const findings = [
    ...found,
    ...(await backupFindings(db)),
    ...(await jobFindings(db, locale)),
    ...(await deliveryFindings(db)),
    ...(await settingFindings(db)),
    ...codeFindings(catalog),
  ];
  const [report, backup] = [
    await machineReport(settings().dataDir, findings, locale),
    await lastGoodBackup(db),
  ];
  return {
    ...report,
    versions: { ...report.versions, postgres },
    timeZone: { name: siteTimeZone(), source: timeZoneSource() },
    databaseBytes,
    lastBackup: backup && { at: backup.createdAt.toISOString(), bytes: backup.bytes ?? 0 },
    instances: await runningInstances(db),
    running: await runningWork(db, locale),
  };
}

import { isAdministrator } from "../../access/actor";
import { PLACE_NAMES } from "../../transfer/nightly/places";
import type { Caller, Endpoint } from "../endpoint";
import {
  among,
  boolean,
  bytes,
  exactly,
  integer,
  listOf,
  moment,
  named,
  nullable,
  object,
  string,
  strings,
} from "../schema";
import { job } from "../shapes";

const place = among(PLACE_NAMES);

const system = named("System", () =>
  object({
    ok: boolean,
    findings: listOf(
      object({ code: string, level: among(["problem", "advice"]), message: string, remedy: string }),
    ),
    versions: object({ fieldhouse: string, node: string, postgres: string }),
    timeZone: object({ name: string, source: among(["variable", "stored", "default"]) }),
    disk: nullable(object({ path: string, freeBytes: integer, totalBytes: integer })),
    databaseBytes: integer,
    lastBackup: nullable(object({ at: moment, bytes: integer })),
    instances: strings,
    code: nullable(object({ file: string, hooks: strings, steps: strings, types: strings })),
    running: listOf(
      object({ kind: among(["import", "bulk", "change"]), model: nullable(string), message: string }),
    ),
  }),
);

const schedule = named("BackupSchedule", () =>
  object({ enabled: boolean, hour: integer, keep: integer, place }),
);

const backup = named("Backup", () =>
  object({
    id: string,
    kind: among(["nightly", "manual"]),
    place,
    at: moment,
    bytes: integer,
    missingFiles: integer,
    inherited: boolean,
    reachable: boolean,
  }),
);

const backups = object({
  schedule,
  timeZone: string,
  places: listOf(place),
  nextAt: nullable(moment),
  job: nullable(job),
  items: listOf(backup),
});

export function systemEndpoints({ viewer }: Caller): Endpoint[] {
  if (!isAdministrator(viewer)) return [];
  return [
    { id: "getSystem", route: "GET /system", answers: { 200: system } },
    { id: "listBackups", route: "GET /backups", answers: { 200: backups } },
    { id: "startBackup", route: "POST /backups", answers: { 202: job } },
    {
      id: "changeBackupSchedule",
      route: "PATCH /backups/schedule",
      body: exactly({ "enabled?": boolean, "hour?": integer, "keep?": integer, "place?": place }),
      answers: { 200: schedule },
    },
    {
      id: "downloadBackup",
      route: "GET /backups/{id}",
      needs: "session",
      answers: { 200: { media: { "application/octet-stream": bytes } } },
    },
  ];
}

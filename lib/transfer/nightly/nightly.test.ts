import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import type { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { describe, expect, it, vi } from "vitest";
import { archivePath, faults, onNewSite, query, restoreFrom } from "../../../testing/archives";
import { inBucket, upload, useDataFolder } from "../../../testing/files";
import {
  admin,
  column,
  create,
  createDatabase,
  defineFields,
  english,
  jobsOf,
  refused,
} from "../../../testing/site";
import { database, disconnect } from "../../db/client";
import { storage } from "../../files/storage";
import { bucketStorage } from "../../files/storage/bucket";
import { bucketSettings } from "../../files/storage/settings";
import { backupResponse } from "../../http/downloads";
import { Postponed, whileClaimed } from "../../jobs/running";
import { log } from "../../log";
import { changeTimeZone } from "../../schema/site-settings";
import { openSite } from "../../server/site";
import { systemReport } from "../../server/system";
import { startWorker } from "../../server/worker";
import { provideSettings, settings } from "../../settings";
import { runBackup } from "./job";
import { listBackups, openBackup } from "./list";
import { archiveName, backupsFolder, placeNamed } from "./places";
import { backUpNow, changeSchedule, nextBackupAt, openBackupJob, queueDueBackup } from "./schedule";

useDataFolder();

const runJob = (signal = new AbortController().signal) =>
  whileClaimed(
    async () => (await openBackupJob(database()))!,
    (job) => runBackup(job, signal),
  );
const ids = async () => (await listBackups(admin)).items.map(({ id }) => id);
const findings = async () =>
  (await systemReport(admin, english)).findings.filter(({ code }) => /^backup/.test(code));
const lastRanAt = (at: string) => query("UPDATE fieldhouse.backup_schedule SET due_after = $1", at);

/** Gives the newest backup's id. */
async function backUp() {
  await backUpNow(admin);
  await runJob();
  return (await ids())[0];
}

async function isStored(place: string, id: string) {
  const bytes = await placeNamed(place)!.open(archiveName(id));
  bytes?.destroy();
  return bytes !== undefined;
}

async function download(id: string) {
  const file = await archivePath();
  const response = backupResponse(new Request("http://localhost"), await openBackup(admin, id));
  await writeFile(file, Buffer.from(await response.arrayBuffer()));
  return file;
}

/** Visits another database, and comes back. */
async function onCopy(options: string, work: () => Promise<unknown>) {
  const home = settings().databaseUrl!;
  await disconnect();
  const copy = await createDatabase(options);
  provideSettings({ DATABASE_URL: copy.url });
  const site = await openSite(() => {});
  await work().finally(() => site.close().then(copy.drop));
  provideSettings({ DATABASE_URL: home });
}

describe("the schedule", () => {
  it("follows the site's clocks, through an hour that is skipped and one that is repeated", () =>
    onNewSite(async () => {
      await changeTimeZone(admin, "Europe/Warsaw");
      await changeSchedule(admin, { enabled: true, hour: 2 });
      await queueDueBackup();
      expect(await jobsOf("backup")).toEqual([]);
      for (const [last, next] of [
        ["2026-01-10T00:59:00Z", "2026-01-10T01:00:00.000Z"],
        ["2026-01-10T01:00:00Z", "2026-01-11T01:00:00.000Z"],
        ["2026-03-28T01:00:05Z", "2026-03-29T01:00:00.000Z"],
        ["2026-03-29T01:00:05Z", "2026-03-30T00:00:00.000Z"],
        ["2026-10-24T00:00:05Z", "2026-10-25T01:00:00.000Z"],
        ["2026-10-25T01:00:05Z", "2026-10-26T01:00:00.000Z"],
      ]) {
        await lastRanAt(last);
        expect((await nextBackupAt(database()))?.toISOString()).toBe(next);
      }
      await changeSchedule(admin, { enabled: false });
      await queueDueBackup();
      expect(await jobsOf("backup")).toEqual([]);
    }));

  it("makes one backup at the next start for the nights that were missed, however many instances ask", () =>
    onNewSite(async () => {
      await changeSchedule(admin, { enabled: true, keep: 1 });
      const manual = await backUp();
      await lastRanAt("2020-01-01");
      expect(await findings()).toMatchObject([{ code: "backup_overdue" }]);
      const stops = await Promise.all([startWorker(), startWorker()]);
      try {
        await vi.waitFor(
          async () => expect(await jobsOf("backup")).toMatchObject([{ state: "done" }, {}]),
          30_000,
        );
        await Promise.all([queueDueBackup(), queueDueBackup()]);
      } finally {
        await Promise.all(stops.map((stop) => stop()));
      }
      expect(await jobsOf("backup")).toHaveLength(2);
      expect((await listBackups(admin)).items).toMatchObject([{ kind: "nightly" }, { id: manual }]);
      expect(await findings()).toEqual([]);

      await lastRanAt("2020-01-01");
      await Promise.all([queueDueBackup(), queueDueBackup(), queueDueBackup()]);
      expect(await jobsOf("backup")).toHaveLength(3);
    }));

  it("refuses bad settings, and anyone but an administrator", () =>
    onNewSite(async () => {
      expect(
        (await refused(changeSchedule(admin, { hour: 24, keep: 1.5, place: "bucket" }))).summary,
      ).toEqual(["hour: whole_number_between", "keep: whole_number_between", "place: no_bucket"]);
      expect((await refused(openBackup(admin, "../secret"))).status).toBe(404);
      const clerk = { userId: admin.userId, roles: [] };
      for (const work of [
        listBackups,
        backUpNow,
        () => openBackup(clerk, "a"),
        () => changeSchedule(clerk, {}),
      ]) {
        expect((await refused(work(clerk))).status).toBe(403);
      }
    }));
});

it.each(["folder", "bucket"] as const)(
  "in a %s, a site keeps its newest, and its copies drop none of them",
  async (place) => {
    if (place === "bucket") await inBucket();
    await onNewSite(async () => {
      await defineFields("note", { key: "text", type: "text" }, { key: "file", type: "file" });
      await create("note", { text: "kept", file: (await upload("a.txt")).id });
      await changeSchedule(admin, { keep: 2, place });
      const made = [await backUp(), await backUp(), await backUp()];
      const stored = () => Promise.all(made.map((id) => isStored(place, id)));
      expect([await ids(), await stored()]).toEqual([
        [made[2], made[1]],
        [false, true, true],
      ]);

      async function keepOne() {
        await changeSchedule(admin, { keep: 1 });
        const [first, second] = [await backUp(), await backUp()];
        expect([await isStored(place, first), await isStored(place, second)]).toEqual([false, true]);
      }
      const archive = await download(made[2]);
      await onCopy("", async () => {
        await restoreFrom(archive);
        expect([await column("note", "text"), await faults(), await ids()]).toEqual([["kept"], [], []]);
        await keepOne();
      });
      await onCopy(`TEMPLATE ${new URL(settings().databaseUrl!).pathname.slice(1)}`, async () => {
        expect((await systemReport(admin, english)).lastBackup).toBeNull();
        await keepOne();
        expect((await listBackups(admin)).items.map(({ inherited }) => inherited)).toEqual([
          false,
          true,
          true,
        ]);
      });
      expect(await stored()).toEqual([false, true, true]);

      if (place !== "bucket") return;
      vi.spyOn(log, "error").mockImplementation(() => {});
      const bucket = await storage();
      const { put } = bucket;
      const damaging = vi.spyOn(bucket, "put").mockImplementation(async (key, file, size) => {
        await writeFile(file, (await readFile(file)).fill(0, 40, 48));
        await put(key, file, size);
      });
      await backUp();
      expect(await findings()).toContainEqual(
        expect.objectContaining({ message: expect.stringContaining("read back") }),
      );
      expect([await ids(), await stored()]).toEqual([
        [made[2], made[1]],
        [false, true, true],
      ]);
      expect(await bucket.open(damaging.mock.calls[0][0])).toBeUndefined();

      // An archive that is too large for one request goes in parts.
      const content = Buffer.concat([1, 2, 3].map((byte) => Buffer.alloc(4 * 2 ** 20, byte)));
      await writeFile(archive, content);
      await bucketStorage(bucketSettings()!, 30_000, 5 * 2 ** 20).put("large", archive, content.length);
      expect((await buffer((await bucket.open("large")) as Readable)).equals(content)).toBe(true);
    });
  },
);

describe("a backup that goes wrong", () => {
  it("drops nothing, and is reported until one succeeds", () =>
    onNewSite(async () => {
      vi.spyOn(log, "error").mockImplementation(() => {});
      await defineFields("note", { key: "file", type: "file" });
      const { id } = await upload("a.txt");
      await create("note", { file: id });
      await changeSchedule(admin, { enabled: true, keep: 1 });
      const good = await backUp();
      const before = await readdir(backupsFolder());

      const bytes = path.join(settings().dataDir, "files", id.slice(0, 2), id);
      await rm(bytes);
      await mkdir(bytes);
      expect([await backUp(), await readdir(backupsFolder())]).toEqual([good, before]);
      expect(await findings()).toMatchObject([
        { code: "backup_failed", message: expect.stringContaining("EISDIR") },
      ]);

      await rm(bytes, { recursive: true });
      await backUp();
      expect([await backUp(), good]).toEqual(await ids());
      expect(await findings()).toMatchObject([{ code: "backup_lacks_files" }]);

      await writeFile(bytes, "a.txt");
      const last = await backUp();
      expect([await ids(), await findings()]).toEqual([[last], []]);

      await rm(path.join(backupsFolder(), archiveName(last)));
      expect(await findings()).toMatchObject([{ code: "backup_gone" }]);
      expect((await refused(openBackup(admin, last))).code).toBe("backup_unreachable");
    }));

  it("returns to the queue when its instance stops, and clears up after one that was killed", () =>
    onNewSite(async () => {
      expect(await backUpNow(admin)).toBe(await backUpNow(admin));
      await expect(runJob(AbortSignal.abort())).rejects.toThrow(Postponed);
      expect(await jobsOf("backup")).toMatchObject([{ state: "queued" }]);

      const placeId = await placeNamed("folder")!.id();
      await database().backup.create({ data: { id: "killed", kind: "manual", place: "folder", placeId } });
      const partial = path.join(backupsFolder(), "killed.fieldhouse.0a1b2c3d.partial");
      await writeFile(partial, "half");
      await runJob();
      expect([existsSync(partial), await database().backup.count()]).toEqual([false, 1]);
    }));
});

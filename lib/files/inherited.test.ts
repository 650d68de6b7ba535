import { expect, it } from "vitest";
import { archivePath, faults, onNewSite, query, restoreFrom } from "../../testing/archives";
import { download, inBucket, upload, useDataFolder } from "../../testing/files";
import { admin, create, createDatabase, defineFields, remove } from "../../testing/site";
import { disconnect } from "../db/client";
import { eraseRecord } from "../records/operations/trash";
import { type OpenOptions, openSite } from "../server/site";
import { provideSettings, settings } from "../settings";
import { backup } from "../transfer/backup";
import { clearFiles } from "./clear";
import { storage } from "./storage";

useDataFolder();

async function addNote(name: string) {
  await defineFields("note", { key: "file", type: "file" });
  const file = await upload(name);
  return { file, id: (await create("note", { file: file.id })).id };
}

async function erase({ id }: { id: string }) {
  await remove("note", id);
  await eraseRecord(admin, "note", id);
  await clearFiles();
}

async function isStored(key: string) {
  const bytes = await (await storage()).open(key);
  bytes?.destroy();
  return bytes !== undefined;
}

/** Visits another database, and comes back. */
async function on(url: string, work: () => Promise<unknown>, options?: OpenOptions) {
  const home = settings().databaseUrl!;
  await disconnect();
  provideSettings({ DATABASE_URL: url });
  const site = await openSite(() => {}, options);
  await work().finally(site.close);
  provideSettings({ DATABASE_URL: home });
}

async function copyOfDatabase() {
  await disconnect();
  return createDatabase(`TEMPLATE ${new URL(settings().databaseUrl!).pathname.slice(1)}`);
}

it.each([
  ["a bucket", "copied"],
  ["a folder", "copied"],
  ["a folder", "restored"],
])("in %s, a site and one that was %s from it delete only their own files", async (place, way) => {
  if (place === "a bucket") await inBucket();
  await onNewSite(async () => {
    const [first, second] = [await addNote("first.txt"), await addNote("second.txt")];
    const archive = await archivePath();
    await backup(admin, archive);
    const copy = await (way === "copied" ? copyOfDatabase() : createDatabase());
    try {
      await on(copy.url, async () => {
        if (way === "restored") await restoreFrom(archive);
        await erase(first);
      });
      expect(await download(first.file)).toBe("first.txt");
      await erase(second);
      expect(await isStored(second.file.id)).toBe(false);
      await on(copy.url, async () => {
        expect([await download(second.file), await faults()]).toEqual(["second.txt", []]);
        const [key] = await query("SELECT storage_key FROM fieldhouse.file");
        await erase(second);
        expect(await isStored(key)).toBe(false);
      });
    } finally {
      await copy.drop();
    }
  });
});

it("leaves the original's bytes before it has copied them, unless it has claimed them", () =>
  onNewSite(async () => {
    const [first, second] = [await addNote("first.txt"), await addNote("second.txt")];
    const copy = await copyOfDatabase();
    await on(copy.url, () => erase(first), { asItIs: true });
    await on(copy.url, () => erase(second), { claimsFiles: true });
    await copy.drop();
    expect([await isStored(first.file.id), await isStored(second.file.id)]).toEqual([true, false]);
  }));

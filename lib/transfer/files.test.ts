import { rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { expect, it } from "vitest";
import { archivePath, faults, onNewSite, restoreFrom } from "../../testing/archives";
import { download, filesOnDisk, inBucket, upload, useDataFolder } from "../../testing/files";
import { admin, create, defineFields, read, remove, restore, update } from "../../testing/site";
import { provideSettings, settings } from "../settings";
import { backup } from "./backup";
import { thisRelease } from "./release";

useDataFolder();

const placeOf = (id: string) => path.join(settings().dataDir, "files", id.slice(0, 2), id);

async function backedUp(archive: string) {
  await defineFields("note", { key: "file", type: "file" });
  const files = [
    await upload("old.txt"),
    await upload("empty.txt", ""),
    await upload("long.txt", "ż".repeat(200_000)),
  ];
  const { id } = await create("note", { file: files[0].id });
  await update("note", id, { file: files[1].id });
  const trashed = await create("note", { file: files[2].id });
  await remove("note", trashed.id);
  await backup(admin, archive);
  return { files, trashed };
}

it("carries the files of records, old versions and the trash from a folder to a bucket", async () => {
  const archive = await archivePath();
  const { files, trashed } = await onNewSite(() => backedUp(archive));
  const storedIds = await inBucket();
  await onNewSite(async () => {
    await restoreFrom(archive);
    expect((await storedIds()).sort()).toEqual(files.map(({ id }) => id).sort());
    expect(await Promise.all(files.map((file) => download(file)))).toEqual([
      "old.txt",
      "",
      "ż".repeat(200_000),
    ]);
    await restore("note", trashed.id);
    expect((await read("note", trashed.id)).file).toEqual(files[2]);
    expect(await faults()).toEqual([]);
  });
});

it("takes back only the bytes that it added, when a restore fails", async () => {
  const archive = await archivePath();
  provideSettings({ FIELDHOUSE_DATA_DIR: path.dirname(archive) });
  const { files } = await onNewSite(() => backedUp(archive));
  await rm(placeOf(files[0].id));
  const before = await filesOnDisk();
  const release = await thisRelease();
  const failing = { ...release.migrations[0], name: "9999_failing", script: "SELECT 1 / 0" };
  await onNewSite(async () => {
    await expect(
      restoreFrom(archive, { ...release, migrations: [...release.migrations, failing] }),
    ).rejects.toThrow("division by zero");
  });
  expect(await filesOnDisk()).toEqual(before);
});

it("names the files whose bytes are gone or changed", async () => {
  const archive = await archivePath();
  provideSettings({ FIELDHOUSE_DATA_DIR: path.dirname(archive) });
  await onNewSite(async () => {
    const { files, trashed } = await backedUp(archive);
    await writeFile(placeOf(files[0].id), "new.txt");
    await rm(placeOf(files[2].id));
    const found = await faults();
    expect(found.map(({ code, params }) => `${params?.name} ${code}`).sort()).toEqual([
      "long.txt file_bytes_missing",
      "old.txt file_bytes_changed",
    ]);
    expect(found).toContainEqual(
      expect.objectContaining({ model: "note", record: trashed.id, path: "file" }),
    );
    const missing: string[] = [];
    await backup(admin, archive, { onMissing: ({ name }) => missing.push(name) });
    expect(missing).toEqual(["long.txt"]);
  });
});

import { randomBytes } from "node:crypto";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { archivePath, faults, onNewSite, restoreFrom } from "../../../testing/archives";
import { download, upload, useDataFolder } from "../../../testing/files";
import { type Fault, type FaultyProxy, startFaultyProxy } from "../../../testing/s3/faulty-proxy";
import { hasSeaweedFs, type S3Server, startSeaweedFs } from "../../../testing/s3/seaweedfs";
import { admin, create, defineFields } from "../../../testing/site";
import { asRefusal } from "../../http/responses";
import { provideSettings, settings } from "../../settings";
import { backup } from "../../transfer/backup";
import { bucketStorage } from "./bucket";
import { bucketSettings } from "./settings";

useDataFolder();

describe.skipIf(!hasSeaweedFs)("a bucket that misbehaves (skipped without SeaweedFS)", () => {
  const content = randomBytes(150_000).toString("hex");
  let server: S3Server;
  let proxy: FaultyProxy;
  let source: string;

  beforeAll(async () => {
    server = await startSeaweedFs();
    proxy = await startFaultyProxy(server.variables.FIELDHOUSE_S3_ENDPOINT);
    provideSettings({ ...server.variables, FIELDHOUSE_S3_ENDPOINT: proxy.endpoint });
    await writeFile((source = path.join(settings().dataDir, "source")), content);
    await bucketStorage(bucketSettings()!).put("kept", source, content.length);
  });
  beforeEach(() => void (proxy.faults.length = 0));
  afterAll(async () => {
    provideSettings(Object.fromEntries(Object.keys(server.variables).map((name) => [name, ""])));
    proxy.close();
    await server.stop();
  });

  it.each<Fault>(["slow down", "reset", "damage upload"])("gets an upload again after: %s", async (fault) => {
    const { put, open } = bucketStorage(bucketSettings()!);
    proxy.faults.push(fault);
    await put(fault, source, content.length);
    expect(await text((await open(fault))!)).toBe(content);
  });

  it("continues a download that breaks off or stalls", async () => {
    proxy.faults.push("slow down", "cut", "stall");
    expect(await text((await bucketStorage(bucketSettings()!, 2_000).open("kept"))!)).toBe(content);
  });

  it("gives up on silence", async () => {
    const { put, open, remove } = bucketStorage(bucketSettings()!, 100);
    proxy.faults.push(...Array<Fault>(6).fill("silence"));
    const outcomes = await Promise.allSettled([put("a", source, content.length), open("kept"), remove("a")]);
    expect(outcomes).toMatchObject(Array(3).fill({ reason: { name: "TimeoutError" } }));
  });

  it("serves others while sixty downloads stall", async () => {
    const { open } = bucketStorage(bucketSettings()!, 600_000);
    proxy.faults.push(...Array<Fault>(60).fill("stall"));
    const stalled = await Promise.all(Array.from({ length: 60 }, () => open("kept")));
    expect(await text((await open("kept"))!)).toBe(content);
    for (const bytes of stalled) bytes!.destroy();
  });

  it("answers 503 while it stays busy, and never delivers a damaged file", () =>
    onNewSite(async () => {
      await defineFields("note", { key: "file", type: "file" });
      const file = await upload("a.txt", content);
      proxy.faults.push("damage download");
      await expect(download(file)).rejects.toThrow("not those that were uploaded");
      proxy.faults.push(...Array<Fault>(4).fill("slow down"));
      expect(await upload("b.txt").catch(asRefusal)).toMatchObject({ status: 503 });
    }));

  it("is backed up, and restored under another prefix", async () => {
    const archive = await archivePath();
    const file = await onNewSite(async () => {
      await defineFields("note", { key: "file", type: "file" });
      const uploaded = await upload("a.txt", content);
      await create("note", { file: uploaded.id });
      proxy.faults.push("cut", "slow down");
      await backup(admin, archive);
      return uploaded;
    });
    provideSettings({ FIELDHOUSE_S3_PREFIX: "copy/" });
    await onNewSite(async () => {
      proxy.faults.push("reset", "slow down");
      await restoreFrom(archive);
      expect(await download(file)).toBe(content);
      expect(await faults()).toEqual([]);
    }).finally(() => provideSettings({ FIELDHOUSE_S3_PREFIX: "" }));
    expect(await server.keys()).toContainEqual(expect.stringMatching(`^copy/.*${file.id}`));
  });
});

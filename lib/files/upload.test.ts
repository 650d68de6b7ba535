import { mkdir, utimes, writeFile } from "node:fs/promises";
import path from "node:path";
import sharp from "sharp";
import { describe, expect, it, onTestFinished } from "vitest";
import { query } from "../../testing/archives";
import { download, filesOnDisk, inBucket, picture, upload, useDataFolder } from "../../testing/files";
import { admin, create, defineFields, refused, remove, useSite } from "../../testing/site";
import { fileResponse, thumbnailResponse } from "../http/downloads";
import { withUpload } from "../http/multipart";
import { asRefusal } from "../http/responses";
import { readableFile } from "../records/read/file-access";
import { emptyTrash } from "../records/operations/trash";
import { provideSettings, settings } from "../settings";
import { clearFiles, withCleanupPaused } from "./clear";
import { bucketSettings } from "./storage/settings";
import { uploadFile } from "./upload";

useDataFolder();
useSite({ FIELDHOUSE_UPLOAD_MEGABYTES: "1" });

const get = (headers = {}) => new Request("http://localhost", { headers });
const post = (body: BodyInit, headers = {}) =>
  withUpload(new Request("http://localhost", { method: "POST", body, headers }), (sent) =>
    uploadFile(admin, sent),
  );

function form(...parts: [string, string | File][]) {
  const body = new FormData();
  for (const [name, value] of parts) body.append(name, value);
  return body;
}

const age = (id: string) =>
  query("UPDATE fieldhouse.file SET created_at = now() - interval '25 hours' WHERE id = $1", id);

describe("an upload", () => {
  it("is the one file of a multipart body, under any name and beside any fields", async () => {
    const file = await post(
      form(["note", "x"], ["any", new File(["zażółć"], "Zażółć gęślą.txt")], ["more", "y"]),
    );
    expect(file).toEqual({
      id: file.id,
      name: "Zażółć gęślą.txt",
      size: 10,
      type: "text/plain",
      url: `/api/v1/files/${file.id}`,
    });
    expect(await download(file)).toBe("zażółć");
    expect(await download(await post(form(["file", new File([], "empty.txt")])))).toBe("");
  });

  it("leaves nothing behind when it is refused", async () => {
    const before = await filesOnDisk();
    const one = new File(["1"], "1.txt");
    const multipart = { "content-type": "multipart/form-data; boundary=b" };
    const start = '--b\r\nContent-Disposition: form-data; name="f"; filename="a.txt"\r\n\r\n';
    for (const send of [
      () => post("{}"),
      () => post(form(["file", "text"])),
      () => post(form(["a", one], ["b", one])),
      () => post(`${start}cut short`, multipart),
      () => post(`${start}1\r\n--b\r\nno header\r\n\r\n`, multipart),
      () => post("--b\r\nno header\r\n\r\n", multipart),
    ]) {
      expect(await refused(send())).toMatchObject({ status: 400, code: "body_not_one_file" });
    }
    const large = post(form(["file", new File([Buffer.alloc(2 ** 20 + 1)], "large.bin")]));
    expect(await refused(large)).toMatchObject({ status: 413, message: "A file can be at most 1 MB." });
    expect(await filesOnDisk()).toEqual(before);
  });

  it.each([
    ["../../secret", "secret"],
    ["C:\\Users\\ada\\a.txt", "a.txt"],
    ["..", "file"],
    ['a"\r\nSet-Cookie: b.txt', 'a"Set-Cookie: b.txt'],
    ["\u202egpj.exe\u0000", "gpj.exe"],
    [`${"😀".repeat(300)}.pdf`, `${"😀".repeat(251)}.pdf`],
  ])("has a name that chooses no path and no header: %#", async (sent, name) => {
    const file = await upload(sent, "x");
    expect(file.name).toBe(name);
    expect(await filesOnDisk()).toContain(file.id);
    const { headers } = await fileResponse(get(), await readableFile(admin, file.id));
    expect(headers.get("content-disposition")).toMatch(/^attachment; filename=[ -~]+$/);
  });

  it("opens in the browser only if its bytes are a picture", async () => {
    const served = async (name: string, content: string | Buffer, type: string) => {
      const { id } = await upload(name, content, admin, type);
      const { headers } = await fileResponse(get(), await readableFile(admin, id));
      return `${headers.get("content-type")} ${headers.get("content-disposition")?.split(";")[0]}`;
    };
    expect(await served("a.html", "<script>", "image/png")).toBe("text/html attachment");
    expect(await served("a.svg", "<svg/>", "image/svg+xml")).toBe("image/svg+xml attachment");
    expect(await served("a.png", "<script>", "image/png")).toBe("application/octet-stream attachment");
    expect(await served("a", "x", "text/x\r\ny: z")).toBe("application/octet-stream attachment");
    expect(await served("a.html", await picture().jpeg().toBuffer(), "text/html")).toBe("image/jpeg inline");
  });

  it("gets an upright thumbnail if it is a sound picture", async () => {
    const thumbnail = async (content: Buffer) =>
      thumbnailResponse(get(), await readableFile(admin, (await upload("a", content)).id));
    const response = await thumbnail(await picture().withMetadata({ orientation: 6 }).jpeg().toBuffer());
    expect(await sharp(await response.arrayBuffer()).metadata()).toMatchObject({
      format: "webp",
      width: 120,
      height: 160,
    });
    const damaged = (await picture().png().toBuffer()).subarray(0, 20);
    expect(await refused(thumbnail(damaged))).toMatchObject({ status: 404, code: "no_thumbnail" });
  });

  it("is not sent again to a browser that has it", async () => {
    const file = await readableFile(admin, (await upload("a.txt")).id);
    const etag = (await fileResponse(get(), file)).headers.get("etag");
    expect((await fileResponse(get({ "if-none-match": etag }), file)).status).toBe(304);
  });

  it("is refused to a user who has too much that is unsaved", async () => {
    const hoarder = { ...admin, userId: "999" };
    for (let count = 0; count < 20; count += 1) await upload("a", Buffer.alloc(2 ** 20), hoarder);
    expect(await refused(upload("a", "a", hoarder))).toMatchObject({ status: 413, code: "too_many_uploads" });
  });
});

describe("clearing", () => {
  it("takes the uploads that nobody saved within a day, and what a crash left", async () => {
    await defineFields("note", { key: "file", type: "file" });
    const [fresh, abandoned, saved] = [
      await upload("fresh"),
      await upload("abandoned"),
      await upload("saved"),
    ];
    await create("note", { file: saved.id });
    await Promise.all([abandoned.id, saved.id].map(age));
    const leftover = path.join(settings().dataDir, "files", "incoming", "leftover");
    await mkdir(path.dirname(leftover), { recursive: true });
    await writeFile(leftover, "half");
    await utimes(leftover, 0, 0);
    expect(await refused(create("note", { file: abandoned.id }))).toMatchObject({ code: "no_such_file" });

    await clearFiles();
    const left = await filesOnDisk();
    expect([fresh.id, saved.id, abandoned.id, "leftover"].map((name) => left.includes(name))).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  it("leaves bytes alone while a backup may need them", async () => {
    const { id } = await upload("abandoned");
    await age(id);
    await withCleanupPaused(undefined, clearFiles);
    expect(await filesOnDisk()).toContain(id);
    await clearFiles();
    expect(await filesOnDisk()).not.toContain(id);
  });
});

describe("a bucket", () => {
  it("takes, gives and drops the bytes in place of the data folder", async () => {
    await defineFields("scan", { key: "file", type: "file" });
    const storedIds = await inBucket();
    const text = "0123456789".repeat(100_000);
    const file = await upload("long.txt", text);
    const { id } = await create("scan", { file: file.id });
    expect(await download(file)).toBe(text);
    expect(await storedIds()).toEqual([file.id]);
    expect(await filesOnDisk()).not.toContain(file.id);
    await remove("scan", id);
    await emptyTrash(admin);
    expect(await storedIds()).toEqual([]);
  });

  it("that refuses gives a 503", async () => {
    await inBucket();
    provideSettings({ FIELDHOUSE_S3_SECRET: "wrong" });
    expect(await upload("a").catch(asRefusal)).toMatchObject({
      status: 503,
      problems: [{ code: "storage_away" }],
    });
  });

  it("is never used without its address and both keys", () => {
    provideSettings({ FIELDHOUSE_S3_BUCKET: "office", FIELDHOUSE_S3_ACCESS_KEY: "a" });
    onTestFinished(() => provideSettings({ FIELDHOUSE_S3_BUCKET: "", FIELDHOUSE_S3_ACCESS_KEY: "" }));
    expect(bucketSettings).toThrow("also set FIELDHOUSE_S3_ENDPOINT and FIELDHOUSE_S3_SECRET.");
  });
});

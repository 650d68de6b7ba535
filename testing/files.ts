import { readdir, rm } from "node:fs/promises";
import path from "node:path";
import { Readable } from "node:stream";
import { afterAll, beforeAll, onTestFinished, TestRunner } from "vitest";
import type { Actor } from "../lib/access/actor";
import { FILE_ID } from "../lib/fields/file";
import { uploadFile } from "../lib/files/upload";
import { fileResponse } from "../lib/http/downloads";
import { Refusal } from "../lib/problems";
import { readableFile } from "../lib/records/read/file-access";
import { provideSettings, settings } from "../lib/settings";
import { hasSeaweedFs, startSeaweedFs } from "./s3/seaweedfs";
import { admin } from "./site";
import { tempFolder } from "./temp-folder";

/** Shorthands for tests with uploads. */

export { picture } from "./picture";

export const upload = (name: string, content: string | Buffer = name, actor: Actor = admin, type = "") =>
  uploadFile(actor, { name, type, content: Readable.from([Buffer.from(content)]) });

/** A file's text, or the status with which it is refused. */
export async function download({ id }: { id: string }, actor: Actor = admin) {
  try {
    return await (await fileResponse(new Request("http://localhost"), await readableFile(actor, id))).text();
  } catch (error) {
    if (error instanceof Refusal) return error.status;
    throw error;
  }
}

/** The names of all that lies in the data folder's storage. */
export async function filesOnDisk() {
  const entries = await readdir(path.join(settings().dataDir, "files"), {
    recursive: true,
    withFileTypes: true,
  });
  return entries.filter((entry) => entry.isFile()).map(({ name }) => name);
}

export function useDataFolder() {
  let folder: string;
  beforeAll(async () => provideSettings({ FIELDHOUSE_DATA_DIR: (folder = await tempFolder()) }));
  afterAll(() => rm(folder, { recursive: true }));
}

/** Keeps files in a bucket on loopback until the test ends. Without SeaweedFS, it skips the test. */
export async function inBucket() {
  TestRunner.getCurrentTest()?.context.skip(!hasSeaweedFs, "SeaweedFS is not installed");
  const server = await startSeaweedFs();
  const variables = { ...server.variables, FIELDHOUSE_S3_PREFIX: "site/" };
  provideSettings(variables);
  onTestFinished(async () => {
    provideSettings(Object.fromEntries(Object.keys(variables).map((name) => [name, ""])));
    await server.stop();
  });
  return async function storedIds() {
    return (await server.keys()).map((key) => path.posix.basename(key)).filter((id) => FILE_ID.test(id));
  };
}

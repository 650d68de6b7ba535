import { randomUUID } from "node:crypto";
import { type Actor, requireWriter } from "../access/actor";
import { database } from "../db/client";
import { transaction } from "../db/transaction";
import { type FileValue, fileValue } from "../fields/file";
import { limits } from "../limits";
import { type Refusal, refusal } from "../problems";
import { settings } from "../settings";
import { cleanName, isPicture, typeOf } from "./identify";
import { spool } from "./spool";
import { storage } from "./storage";
import { thumbnailOf } from "./thumbnail";

export interface Upload {
  name: string;
  type: string;
  content: AsyncIterable<Buffer>;
}

/** A user's unsaved uploads may together be this many times the largest file. */
const LOOSE_SHARE = 20;

export function largestUpload(): number {
  return settings().uploadMegabytes * 2 ** 20;
}

export function uploadTooLarge(): Refusal {
  return refusal(413, "upload_too_large", { megabytes: settings().uploadMegabytes });
}

async function* limited(content: Upload["content"]): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of content) {
    if ((size += chunk.length) > largestUpload()) throw uploadTooLarge();
    yield chunk;
  }
}

async function checkUploadQuota({ userId }: Actor): Promise<void> {
  const { _count, _sum } = await database().file.aggregate({
    where: { state: "loose", uploadedBy: userId },
    _count: true,
    _sum: { size: true },
  });
  if (_count >= limits.looseUploads || Number(_sum.size) >= LOOSE_SHARE * largestUpload()) {
    throw refusal(413, "too_many_uploads");
  }
}

/** Stores a file. Only the uploader can read it until it is attached to a record. */
export async function uploadFile(actor: Actor, upload: Upload): Promise<FileValue> {
  requireWriter(actor);
  await checkUploadQuota(actor);
  return spool(limited(upload.content), async ({ path, size, digest }) => {
    const [id, name] = [randomUUID(), cleanName(upload.name)];
    const type = await typeOf(path, name, upload.type);
    const thumbnail = isPicture(type) ? await thumbnailOf(path) : null;
    // Insert the row first, so that a crash cannot leave orphaned bytes.
    await database().file.createMany({
      data: { id, name, size, type, digest, thumbnail, state: "arriving", uploadedBy: actor.userId },
    });
    await (await storage()).put(id, path, size);
    await transaction((db) => db.file.updateMany({ where: { id }, data: { state: "loose" } }));
    return fileValue({ id, name, size, type });
  });
}

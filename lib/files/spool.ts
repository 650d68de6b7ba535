import { createHash, randomUUID } from "node:crypto";
import { mkdir, open, rm } from "node:fs/promises";
import path from "node:path";
import { storage, storageFailed } from "./storage";

export interface Spooled {
  path: string;
  size: number;
  digest: string;
}

export async function digestOf(content: AsyncIterable<Buffer>): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of content) hash.update(chunk);
  return hash.digest("hex");
}

/** Buffers a stream in a temporary file while `work` runs, because a bucket needs the size before the upload. */
export async function spool<Result>(
  content: AsyncIterable<Buffer>,
  work: (spooled: Spooled) => Promise<Result>,
): Promise<Result> {
  const { scratch } = await storage();
  const file = path.join(/* turbopackIgnore: true */ scratch, randomUUID());
  await mkdir(scratch, { recursive: true, mode: 0o700 }).catch(storageFailed);
  const handle = await open(file, "wx", 0o600).catch(storageFailed);
  let size = 0;
  async function* written(): AsyncGenerator<Buffer> {
    for await (const chunk of content) {
      await handle.appendFile(chunk).catch(storageFailed);
      size += chunk.length;
      yield chunk;
    }
    await handle.sync().catch(storageFailed);
  }
  try {
    const digest = await digestOf(written()).finally(() => handle.close());
    return await work({ path: file, size, digest });
  } finally {
    await rm(file, { force: true });
  }
}

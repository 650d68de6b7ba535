import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { limits } from "../../limits";
import { type Refusal, refusal } from "../../problems";

export function fileTooLarge(): Refusal {
  return refusal(413, "import_too_large", { megabytes: limits.importBytes / 2 ** 20 });
}

async function* withinLimit(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > limits.importBytes) throw fileTooLarge();
    yield chunk;
  }
}

/** Puts a stream in a private temporary file for as long as some work takes, since an import reads it twice. */
export async function withSpooled<Result>(
  chunks: AsyncIterable<Uint8Array>,
  work: (file: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(path.join(tmpdir(), "fieldhouse-import-"));
  try {
    const file = path.join(folder, "upload");
    await pipeline(withinLimit(chunks), createWriteStream(file));
    return await work(file);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

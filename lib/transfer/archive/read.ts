import { createHash } from "node:crypto";
import { type FileHandle, open, stat } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import type { z } from "zod";
import { StartupError } from "../../settings";
import type { Watched } from "../progress";
import {
  CHECKSUM,
  type Entry,
  FIRST_LINE,
  FORMAT,
  headerSchema,
  type Manifest,
  manifestSchema,
} from "./format";
import { FrameReader } from "./frame-reader";

const CHUNK_BYTES = 64 * 1024;

/** An archive whose checksum is right. Its entries can be read once. */
export interface Archive {
  file: string;
  manifest: Manifest;
  /** Content that has not been read by the time the next entry is asked for is passed over. */
  entries: AsyncIterable<Entry>;
  /** How much of the file the entries so far took up, from 0 to 1. */
  fractionRead(): number;
}

function damaged(file: string): StartupError {
  return new StartupError(`${file} is damaged: it has been cut short or changed since it was written.`);
}

function unreadable(file: string): (error: NodeJS.ErrnoException) => never {
  return ({ code }) => {
    throw new StartupError(`Could not read ${file} (${code}).`);
  };
}

async function readAt(file: string, handle: FileHandle, position: number, length: number): Promise<Buffer> {
  const buffer = Buffer.allocUnsafe(length);
  const { bytesRead } = await handle.read({ buffer, position }).catch(unreadable(file));
  return buffer.subarray(0, bytesRead);
}

async function* chunksOf(
  file: string,
  handle: FileHandle,
  start: number,
  end: number,
): AsyncGenerator<Buffer> {
  for (let position = start; position < end;) {
    const chunk = await readAt(file, handle, position, Math.min(CHUNK_BYTES, end - position));
    if (chunk.length === 0) throw damaged(file);
    position += chunk.length;
    yield chunk;
  }
}

/** Checks the first line and the checksum, and returns where the gzip stream starts and ends. */
async function checkEnvelope(
  file: string,
  handle: FileHandle,
  { progress, signal }: Watched,
): Promise<[start: number, end: number]> {
  const [line, format] = FIRST_LINE.exec((await readAt(file, handle, 0, 64)).toString("latin1")) ?? [];
  if (!line) throw new StartupError(`${file} is not a Fieldhouse archive.`);
  if (Number(format) > FORMAT) {
    throw new StartupError(`${file} is in a newer format (${format}), so upgrade Fieldhouse to restore it.`);
  }
  const end = (await handle.stat()).size - CHECKSUM.bytes;
  if (end <= line.length) throw damaged(file);
  const hash = createHash(CHECKSUM.algorithm);
  let hashed = 0;
  for await (const chunk of chunksOf(file, handle, 0, end)) {
    signal?.throwIfAborted();
    hash.update(chunk);
    progress?.("Checking the archive", (hashed += chunk.length) / end);
  }
  if (!hash.digest().equals(await readAt(file, handle, end, CHECKSUM.bytes))) throw damaged(file);
  return [line.length, end];
}

async function unpack(file: string, frames: FrameReader): Promise<Pick<Archive, "manifest" | "entries">> {
  const refuse = (error: unknown): never => {
    throw error instanceof StartupError ? error : damaged(file);
  };
  const nextJson = <Value>(schema: z.ZodType<Value>): Promise<Value> =>
    frames
      .next()
      .then((frame) => schema.parse(JSON.parse(frame.toString())))
      .catch(refuse);

  let isInEntry = false;
  async function nextContent(): Promise<Buffer> {
    const frame = await frames.next().catch(refuse);
    isInEntry = frame.length > 0;
    return frame;
  }
  async function* content(): AsyncGenerator<Buffer> {
    for (let frame = await nextContent(); isInEntry; frame = await nextContent()) yield frame;
  }
  async function* entries(): AsyncGenerator<Entry> {
    while (!(await frames.isAtEnd().catch(refuse))) {
      const header = await nextJson(headerSchema);
      isInEntry = true;
      yield { header, content: content() };
      while (isInEntry) await nextContent();
    }
  }
  return { manifest: await nextJson(manifestSchema), entries: entries() };
}

/** Reads the whole file once to check it, and only then lets `use` see any of it. */
export async function withArchive<Result>(
  file: string,
  watched: Watched,
  work: (archive: Archive) => Promise<Result>,
): Promise<Result> {
  if (!(await stat(file).catch(unreadable(file))).isFile()) {
    throw new StartupError(`Could not read ${file}, which is not a plain file.`);
  }
  // One handle for both readings, so that a backup that replaces the file meanwhile changes nothing.
  const handle = await open(file).catch(unreadable(file));
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  try {
    const [start, end] = await checkEnvelope(file, handle, watched);
    // An error on either side reaches whoever reads the frames.
    pipeline(chunksOf(file, handle, start, end), gunzip, () => undefined);
    const contents = await unpack(file, new FrameReader(gunzip[Symbol.asyncIterator]()));
    return await work({ file, ...contents, fractionRead: () => gunzip.bytesWritten / (end - start) });
  } finally {
    gunzip.destroy();
    await handle.close();
  }
}

import { createHash } from "node:crypto";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import {
  CHECKSUM,
  type Entry,
  firstLine,
  FORMAT,
  LARGEST_FRAME,
  LENGTH_BYTES,
  type Manifest,
} from "./format";
import { replaceFile } from "./replace-file";

type Entries = Iterable<Entry> | AsyncIterable<Entry>;

function frame(bytes: Buffer): Buffer {
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(bytes.length);
  return Buffer.concat([length, bytes]);
}

async function* frames(manifest: Manifest, entries: Entries): AsyncGenerator<Buffer> {
  yield frame(Buffer.from(JSON.stringify(manifest)));
  for await (const { header, content } of entries) {
    yield frame(Buffer.from(JSON.stringify(header)));
    for await (const chunk of content) {
      for (let start = 0; start < chunk.length; start += LARGEST_FRAME) {
        yield frame(chunk.subarray(start, start + LARGEST_FRAME));
      }
    }
    yield frame(Buffer.alloc(0));
  }
}

/** Gives the size of the archive in bytes. */
export function writeArchive(file: string, manifest: Manifest, entries: Entries): Promise<number> {
  return replaceFile(file, async (append) => {
    const hash = createHash(CHECKSUM.algorithm).update(firstLine(FORMAT));
    await append(firstLine(FORMAT));
    await pipeline(
      frames(manifest, entries),
      createGzip({ level: 3, chunkSize: 64 * 1024 }),
      async (packed) => {
        for await (const chunk of packed) {
          hash.update(chunk);
          await append(chunk);
        }
      },
    );
    await append(hash.digest());
  });
}

import { randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { Readable } from "node:stream";

const CHUNK_BYTES = 64 * 1024;

/** A temporary file that is read while it is written, so that a slow reader does not hold up the writer. */
export class GrowingFile {
  /** Destroying it stops the writer, and deletes the file. */
  readonly contents: Readable;
  private readonly events = new EventEmitter();
  private written = 0;
  private sent = 0;
  private isComplete = false;

  private constructor(private readonly file: FileHandle) {
    this.contents = new Readable({
      read: () => void this.send().catch((error: Error) => this.contents.destroy(error)),
      destroy: (error, done) => void file.close().then(() => done(error), done),
    });
    // The writer may fail before anyone reads. The reader then still gets the error.
    this.contents.on("error", () => undefined);
  }

  /** The file is unlinked at once, so that not even a crash leaves it behind. */
  static async open(): Promise<GrowingFile> {
    const name = path.join(tmpdir(), `fieldhouse-export-${randomUUID()}`);
    const file = await open(name, "ax+", 0o600);
    await unlink(name);
    return new GrowingFile(file);
  }

  async fill(chunks: AsyncIterable<string | Buffer>): Promise<void> {
    for await (const chunk of chunks) {
      if (this.contents.destroyed) return;
      await this.file.appendFile(chunk);
      this.written += Buffer.byteLength(chunk);
      this.events.emit("grown");
    }
    this.isComplete = true;
    this.events.emit("grown");
  }

  private async send(): Promise<void> {
    while (this.sent === this.written && !this.isComplete) await once(this.events, "grown");
    if (this.sent === this.written) return void this.contents.push(null);
    const chunk = Buffer.alloc(Math.min(CHUNK_BYTES, this.written - this.sent));
    const { bytesRead } = await this.file.read(chunk, 0, chunk.length, this.sent);
    this.sent += bytesRead;
    this.contents.push(chunk.subarray(0, bytesRead));
  }
}

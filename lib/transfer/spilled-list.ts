import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

const BLOCK_ITEMS = 64;
const MOST_CACHED_BYTES = 4 * 1024 * 1024;

/** The file is unlinked at once, so that not even a crash leaves it behind. */
function openNameless(): number {
  const file = path.join(tmpdir(), `fieldhouse-list-${randomUUID()}`);
  const descriptor = openSync(file, "wx+", 0o600);
  unlinkSync(file);
  return descriptor;
}

/**
 * A list of JSON values that may be too long for memory, kept in blocks in a temporary file. It is synchronous, because
 * an XML parser's callbacks cannot wait.
 */
export class SpilledList<Item> {
  private descriptor?: number;
  /** Where each written block ends, and the next begins. */
  private readonly ends: number[] = [];
  private unwritten: Item[] = [];
  private readonly cached = new Map<number, Item[]>();
  private cachedBytes = 0;

  push(item: Item): void {
    if (this.unwritten.push(item) < BLOCK_ITEMS) return;
    const bytes = Buffer.from(JSON.stringify(this.unwritten));
    writeFileSync((this.descriptor ??= openNameless()), bytes);
    this.ends.push((this.ends.at(-1) ?? 0) + bytes.length);
    this.unwritten = [];
  }

  get(index: number): Item | undefined {
    return this.block(Math.floor(index / BLOCK_ITEMS))[index % BLOCK_ITEMS];
  }

  *batches(size: number): Generator<Item[]> {
    const batch: Item[] = [];
    for (let number = 0; number <= this.ends.length; number += 1) {
      batch.push(...this.block(number));
      while (batch.length >= size) yield batch.splice(0, size);
    }
    if (batch.length > 0) yield batch;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private block(number: number): Item[] {
    if (number === this.ends.length) return this.unwritten;
    return this.cached.get(number) ?? this.read(number);
  }

  private read(number: number): Item[] {
    const [start = 0, end] = [this.ends[number - 1], this.ends[number]];
    if (end === undefined) return [];
    if (this.descriptor === undefined) throw new Error("The list is closed.");
    const bytes = Buffer.alloc(end - start);
    readSync(this.descriptor, bytes, 0, bytes.length, start);
    if ((this.cachedBytes += bytes.length) > MOST_CACHED_BYTES) {
      this.cached.clear();
      this.cachedBytes = bytes.length;
    }
    const items = JSON.parse(bytes.toString()) as Item[];
    this.cached.set(number, items);
    return items;
  }
}

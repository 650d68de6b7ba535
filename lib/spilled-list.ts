import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

const BLOCK_ITEMS = 64;
const BLOCK_CHARACTERS = 256 * 1024;
const MAX_CACHED_BYTES = 4 * 1024 * 1024;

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
  /** The index of each block's first item, including the block that is not written yet. */
  private readonly firsts: number[] = [0];
  private unwritten: Item[] = [];
  private unwrittenCharacters = 0;
  private readonly cached = new Map<number, Item[]>();
  private cachedBytes = 0;

  push(item: Item): void {
    this.unwrittenCharacters += JSON.stringify(item).length;
    if (this.unwritten.push(item) < BLOCK_ITEMS && this.unwrittenCharacters < BLOCK_CHARACTERS) return;
    const bytes = Buffer.from(JSON.stringify(this.unwritten));
    writeFileSync((this.descriptor ??= openNameless()), bytes);
    this.ends.push((this.ends.at(-1) ?? 0) + bytes.length);
    this.firsts.push((this.firsts.at(-1) ?? 0) + this.unwritten.length);
    [this.unwritten, this.unwrittenCharacters] = [[], 0];
  }

  get(index: number): Item | undefined {
    let [low, high] = [0, this.ends.length];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.firsts[middle] ?? 0) <= index) low = middle;
      else high = middle - 1;
    }
    return this.block(low)[index - (this.firsts[low] ?? 0)];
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
    if ((this.cachedBytes += bytes.length) > MAX_CACHED_BYTES) {
      this.cached.clear();
      this.cachedBytes = bytes.length;
    }
    const items = JSON.parse(bytes.toString()) as Item[];
    this.cached.set(number, items);
    return items;
  }
}

import { LARGEST_FRAME, LENGTH_BYTES } from "./format";

/** Splits a stream of bytes into frames. Throws if the lengths do not match the data. */
export class FrameReader {
  private unread: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  async isAtEnd(): Promise<boolean> {
    return !(await this.fill(1));
  }

  async next(): Promise<Buffer> {
    const length = (await this.take(LENGTH_BYTES)).readUInt32BE();
    if (length > LARGEST_FRAME) throw new RangeError("A frame is too long.");
    return this.take(length);
  }

  private async take(count: number): Promise<Buffer> {
    if (!(await this.fill(count))) throw new RangeError("A frame is cut short.");
    const taken = this.unread.subarray(0, count);
    this.unread = this.unread.subarray(count);
    return taken;
  }

  private async fill(count: number): Promise<boolean> {
    const parts = [this.unread];
    for (let size = this.unread.length; size < count;) {
      const { done, value } = await this.chunks.next();
      if (done) return false;
      parts.push(value);
      size += value.length;
    }
    if (parts.length > 1) this.unread = Buffer.concat(parts);
    return true;
  }
}

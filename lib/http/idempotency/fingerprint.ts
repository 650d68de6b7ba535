import { createHash } from "node:crypto";
import { largestUpload } from "../../files/upload";
import { limits } from "../../limits";
import { refusal } from "../../problems";

export interface Fingerprinted {
  /** Stands in for the original, whose body can be read only once. */
  request: Request;
  /** A digest of the method, the address and the body. It reads whatever of the body is still unread. */
  fingerprint(): Promise<string>;
}

/** A client makes up a new boundary each time that it sends the same upload. */
function boundaryOf({ headers }: Request): string | undefined {
  return /^multipart\/.*?\bboundary="?([^";]+)/i.exec(headers.get("content-type") ?? "")?.[1];
}

/** A digest of a stream without `boundary`, wherever the chunks divide it. */
class BodyHash {
  private readonly hash = createHash("sha256");
  private tail = Buffer.alloc(0);

  constructor(private readonly boundary?: string) {}

  update(chunk: Uint8Array): void {
    const { boundary, hash } = this;
    if (!boundary) return void hash.update(chunk);
    let rest = Buffer.concat([this.tail, chunk]);
    for (let at = rest.indexOf(boundary); at >= 0; at = rest.indexOf(boundary)) {
      hash.update(rest.subarray(0, at));
      rest = rest.subarray(at + boundary.length);
    }
    const safe = Math.max(rest.length - boundary.length, 0);
    hash.update(rest.subarray(0, safe));
    this.tail = rest.subarray(safe);
  }

  digest(): string {
    return this.hash.update(this.tail).digest("hex");
  }
}

/** Hashes a body as its route reads it, so that an import or an upload is never held in memory. */
export function fingerprinted(original: Request): Fingerprinted {
  const { method, url, headers, signal } = original;
  const reader = original.body?.getReader();
  const hash = new BodyHash(boundaryOf(original));
  const read = async (): Promise<Uint8Array | undefined> => {
    const chunk = (await reader?.read())?.value;
    if (chunk) hash.update(chunk);
    return chunk;
  };
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const chunk = await read();
        if (chunk) controller.enqueue(chunk);
        else controller.close();
      },
    },
    { highWaterMark: 0 },
  );

  const finish = async (): Promise<string> => {
    const most = Math.max(limits.importBytes, 2 * largestUpload());
    let size = 0;
    for (let chunk = await read(); chunk; chunk = await read()) {
      if ((size += chunk.length) > most) throw refusal(413, "body_too_large", { megabytes: most / 2 ** 20 });
    }
    const { pathname, search } = new URL(url);
    return `${method} ${pathname}${search} ${hash.digest()}`;
  };
  let finished: Promise<string> | undefined;
  return {
    // The DOM's types do not know that a streamed body needs `duplex`.
    request: new Request(url, {
      method,
      headers,
      signal,
      ...(reader && ({ body, duplex: "half" } as object)),
    }),
    fingerprint: () => (finished ??= finish()),
  };
}

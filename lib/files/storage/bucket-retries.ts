import { Readable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import type { GetObjectCommandOutput, S3ServiceException } from "@aws-sdk/client-s3";

/** The SDK never repeats a request whose body is a stream, and never resumes a download. */

const MAX_FAILURES = 4;
const FIRST_PAUSE_MS = 200;

// These come with a 4xx, and pass all the same. The SDK corrects its clock after the last.
const TRANSIENT = ["BadDigest", "IncompleteBody", "RequestTimeout", "RequestTimeTooSkewed"];

type Failure = Partial<S3ServiceException> & NodeJS.ErrnoException;

function isTransient({ name, $metadata }: Failure): boolean {
  const status = $metadata?.httpStatusCode;
  return (
    status === undefined || status >= 500 || status === 408 || status === 429 || TRANSIENT.includes(name)
  );
}

export async function withRetries<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (let failures = 0; ;) {
    try {
      return await attempt();
    } catch (error) {
      const { name, code } = error as Failure;
      // Silence counts twice, because someone has already waited for it.
      failures += name === "TimeoutError" && !code ? 2 : 1;
      if (failures >= MAX_FAILURES || !isTransient(error as Failure)) throw error;
      await setTimeout(FIRST_PAUSE_MS * 2 ** failures * (0.5 + Math.random() / 2));
    }
  }
}

/**
 * An object's bytes, continued from where they stopped if the connection breaks. That includes a connection that was
 * closed as idle because the reader paused.
 */
export function resumable(
  first: GetObjectCommandOutput,
  getRange: (range: string) => Promise<GetObjectCommandOutput>,
): Readable {
  let body = first.Body as Readable;

  async function* chunks(): AsyncGenerator<Buffer> {
    let reader = body[Symbol.asyncIterator]();
    let [offset, resumedAt] = [0, -1];
    while (offset !== first.ContentLength) {
      const next = await reader.next().catch((error: Error) => error);
      if (next instanceof Error) {
        if (offset === resumedAt || bytes.destroyed) throw next;
        const rest = await getRange(`bytes=${(resumedAt = offset)}-`);
        body = rest.Body as Readable;
        if (rest.ETag !== first.ETag || !rest.ContentRange?.startsWith(`bytes ${offset}-`)) throw next;
        reader = body[Symbol.asyncIterator]();
      } else if (next.done) {
        return;
      } else {
        offset += next.value.length;
        yield next.value;
      }
    }
    // Reading the end frees the connection for another request.
    await reader.next().catch(() => undefined);
  }

  const bytes = Readable.from(chunks(), { objectMode: false });
  return bytes.once("close", () => body.destroy());
}

import { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import type { ReadableStream } from "node:stream/web";
import busboy from "busboy";
import { largestUpload, type Upload, uploadTooLarge } from "../files/upload";
import { refusal } from "../problems";

/** Room for boundaries, headers and a few other fields. */
const ENVELOPE_BYTES = 64 * 1024;

function notOneFile(): never {
  throw refusal(400, "body_not_one_file");
}

function parserFor({ headers }: Request): busboy.Busboy {
  try {
    const limits = { files: 1, fields: 0 };
    return busboy({
      headers: { "content-type": headers.get("content-type") ?? "" },
      defParamCharset: "utf8",
      limits,
    });
  } catch {
    return notOneFile();
  }
}

/** Hands on the one file of a multipart body as it arrives. Its content ends in an error unless the whole body is sound. */
export async function withUpload<Result>(
  request: Request,
  work: (upload: Upload) => Promise<Result>,
): Promise<Result> {
  if (Number(request.headers.get("content-length")) > largestUpload() + ENVELOPE_BYTES) {
    throw uploadTooLarge();
  }
  const parser = parserFor(request);
  const body = Readable.fromWeb((request.body as ReadableStream | null) ?? notOneFile());
  let hasMore = false;
  parser.on("filesLimit", () => (hasMore = true));
  // The parser reports some faults without ending.
  parser.on("error", (error: Error) => parser.destroy(error));
  const isSound = finished(parser).then(
    () => !hasMore,
    () => false,
  );

  async function* content(stream: Readable): AsyncGenerator<Buffer> {
    try {
      yield* stream;
    } catch {
      notOneFile();
    }
    if (!(await isSound)) notOneFile();
  }
  const first = new Promise<Upload>((resolve) =>
    parser.once("file", (_, stream, { filename = "", mimeType }) => {
      // It may break before anything reads it, and is then found broken.
      stream.on("error", () => undefined);
      resolve({ name: filename, type: mimeType, content: content(stream) });
    }),
  );
  body.on("error", (error) => parser.destroy(error)).pipe(parser);
  try {
    return await work((await Promise.race([first, isSound.then(() => undefined)])) ?? notOneFile());
  } finally {
    // Drained and not cut off, or the sender would never hear why it was refused.
    body.unpipe(parser).resume();
  }
}

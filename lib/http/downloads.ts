import { createHash } from "node:crypto";
import { addAbortSignal, type Readable } from "node:stream";
import { create as disposition } from "content-disposition";
import { database } from "../db/client";
import type { DocumentFile } from "../documents";
import { isPicture } from "../files/identify";
import type { StoredFile } from "../files/registry";
import { storage } from "../files/storage";
import { THUMBNAIL_TYPE } from "../files/thumbnail";
import type { Locale } from "../i18n/locale";
import { log } from "../log";
import { refusal } from "../problems";
import type { OpenedBackup } from "../transfer/nightly/list";

/** A browser may keep a copy, but asks each time, since the right to it can end. */
async function revalidated(
  request: Request,
  { digest }: StoredFile,
  own: Record<string, string>,
  body: () => Promise<BodyInit>,
): Promise<Response> {
  const headers = { etag: `"${digest}"`, "cache-control": "private, no-cache" };
  if (request.headers.get("if-none-match")?.includes(headers.etag)) {
    return new Response(null, { status: 304, headers });
  }
  return new Response(request.method === "HEAD" ? null : await body(), { headers: { ...headers, ...own } });
}

/** Holds the last chunk back until the digest is known to match, so that a damaged file never arrives whole. */
function checkedBody(
  bytes: Readable,
  { id, digest }: Pick<StoredFile, "id" | "digest">,
): ReadableStream<Uint8Array> {
  const [chunks, hash] = [bytes[Symbol.asyncIterator](), createHash("sha256")];
  let ahead: IteratorResult<Buffer> | undefined;
  return new ReadableStream({
    async pull(controller) {
      const current = ahead ?? (await chunks.next());
      if (!current.done) hash.update(current.value);
      ahead = await chunks.next();
      if (ahead.done && hash.digest("hex") !== digest) {
        throw new Error(`The bytes of file ${id} are not those that were uploaded.`);
      }
      if (!current.done) controller.enqueue(current.value);
      if (ahead.done) controller.close();
    },
    cancel: () => void bytes.destroy(),
  });
}

/** Only a picture opens in the browser. All else is saved, so a page or an SVG never becomes a document of this site. */
export function fileResponse(request: Request, file: StoredFile): Promise<Response> {
  const { id, name, type } = file;
  const headers = {
    "content-type": type,
    "content-disposition": disposition(name, { type: isPicture(type) ? "inline" : "attachment" }),
  };
  return revalidated(request, file, headers, async () => {
    const bytes = await (await storage()).open(file.storageKey);
    if (bytes) return checkedBody(addAbortSignal(request.signal, bytes), file);
    log.error({ file: id }, "The bytes of a file are missing");
    throw refusal(404, "file_bytes_missing", { name, id });
  });
}

export function thumbnailResponse(request: Request, file: StoredFile): Promise<Response> {
  return revalidated(request, file, { "content-type": THUMBNAIL_TYPE }, async () => {
    const row = await database().file.findUnique({ where: { id: file.id }, select: { thumbnail: true } });
    return row?.thumbnail ?? Promise.reject(refusal(404, "no_thumbnail"));
  });
}

export function documentResponse({ name, type, bytes }: DocumentFile, { language }: Locale): Response {
  const headers = {
    "content-type": type,
    "content-disposition": disposition(name, { type: "inline" }),
    "content-language": language,
    "cache-control": "no-store",
  };
  return new Response(bytes, { headers });
}

export function backupResponse(request: Request, { name, size, digest, bytes }: OpenedBackup): Response {
  const headers = {
    "content-type": "application/octet-stream",
    "content-disposition": disposition(name),
    "content-length": String(size),
    "cache-control": "no-store",
  };
  if (request.method !== "HEAD") {
    return new Response(checkedBody(addAbortSignal(request.signal, bytes), { id: name, digest }), {
      headers,
    });
  }
  bytes.destroy();
  return new Response(null, { headers });
}

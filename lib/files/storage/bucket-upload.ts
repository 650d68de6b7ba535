import { createHash } from "node:crypto";
import { createReadStream, type ReadStream } from "node:fs";
import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  PutObjectCommand,
  type S3Client,
  UploadPartCommand,
} from "@aws-sdk/client-s3";
import { withRetries } from "./bucket-retries";

/** One request can store at most 5 GB, and a backup may be larger. */
export const PART_BYTES = 2 ** 30;

interface Content {
  Body: ReadStream;
  ContentLength: number;
  ContentMD5: string;
}

/** `Content-MD5` is the one checksum that every S3 server checks. */
async function sendRange<Result>(
  file: string,
  start: number,
  length: number,
  send: (content: Content) => Promise<Result>,
): Promise<Result> {
  const read = (): ReadStream => createReadStream(file, { start, end: start + Math.max(length - 1, 0) });
  const hash = createHash("md5");
  for await (const chunk of read()) hash.update(chunk);
  const ContentMD5 = hash.digest("base64");
  return withRetries(() => {
    const Body = read();
    return send({ Body, ContentLength: length, ContentMD5 }).finally(() => Body.destroy());
  });
}

export async function uploadObject(
  client: S3Client,
  object: { Bucket: string; Key: string },
  { file, size, partBytes }: { file: string; size: number; partBytes: number },
): Promise<void> {
  if (size <= partBytes) {
    await sendRange(file, 0, size, (content) => client.send(new PutObjectCommand({ ...object, ...content })));
    return;
  }
  const { UploadId } = await withRetries(() => client.send(new CreateMultipartUploadCommand(object)));
  const upload = { ...object, UploadId };
  try {
    const Parts: CompletedPart[] = [];
    for (let start = 0; start < size; start += partBytes) {
      const PartNumber = Parts.length + 1;
      const { ETag } = await sendRange(file, start, Math.min(partBytes, size - start), (content) =>
        client.send(new UploadPartCommand({ ...upload, PartNumber, ...content })),
      );
      Parts.push({ PartNumber, ETag });
    }
    await withRetries(() =>
      client.send(new CompleteMultipartUploadCommand({ ...upload, MultipartUpload: { Parts } })),
    );
  } catch (error) {
    await client.send(new AbortMultipartUploadCommand(upload)).catch(() => undefined);
    throw error;
  }
}

import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import path from "node:path";
import {
  DeleteObjectCommand,
  GetObjectCommand,
  type GetObjectCommandOutput,
  PutObjectCommand,
  S3Client,
} from "@aws-sdk/client-s3";
import { resumable, withRetries } from "./bucket-retries";
import type { BucketSettings } from "./settings";
import type { Storage } from "./storage";

const SILENCE_MS = 10_000;

// With the SDK's limit of fifty, as many stalled downloads would hold up every other request.
const AGENT = { maxSockets: Infinity };

/** `Content-MD5` is the one checksum that every S3 server checks. */
async function md5Of(file: string): Promise<string> {
  const hash = createHash("md5");
  for await (const chunk of createReadStream(file)) hash.update(chunk);
  return hash.digest("base64");
}

export function bucketStorage(
  { bucket, prefix, ...connection }: BucketSettings,
  silenceMs = SILENCE_MS,
): Storage {
  // Silence the SDK's warning about its future releases, which an operator cannot act on.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
  // Every option is explicit, so that the client never reads AWS profiles or the instance metadata service.
  const client = new S3Client({
    ...connection,
    defaultsMode: "standard",
    forcePathStyle: true,
    // Some servers store a checksummed stream together with its framing.
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
    // Its errors reach the caller. With no logger it would also print lines that are not JSON.
    logger: { debug() {}, info() {}, warn() {}, error() {} },
    maxAttempts: 1,
    requestHandler: {
      connectionTimeout: silenceMs,
      socketTimeout: silenceMs,
      httpAgent: AGENT,
      httpsAgent: AGENT,
    },
  });
  const at = (id: string) => ({ Bucket: bucket, Key: prefix + id });
  return {
    scratch: path.join(
      /* turbopackIgnore: true */ tmpdir(),
      `fieldhouse-uploads-${process.getuid?.() ?? userInfo().username}`,
    ),

    async put(id, source, size) {
      const object = { ...at(id), ContentLength: size, ContentMD5: await md5Of(source) };
      await withRetries(() => {
        const body = createReadStream(source);
        return client.send(new PutObjectCommand({ ...object, Body: body })).finally(() => body.destroy());
      });
    },

    open(id) {
      const get = (Range?: string): Promise<GetObjectCommandOutput> =>
        withRetries(() => client.send(new GetObjectCommand({ ...at(id), Range })));
      return get().then(
        (first) => resumable(first, get),
        (error: Error) => (error.name === "NoSuchKey" ? undefined : Promise.reject(error)),
      );
    },

    remove: async (id) => void (await withRetries(() => client.send(new DeleteObjectCommand(at(id))))),
  };
}

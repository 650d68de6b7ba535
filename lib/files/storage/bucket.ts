import { tmpdir, userInfo } from "node:os";
import path from "node:path";
import {
  DeleteObjectCommand,
  GetObjectCommand,
  type GetObjectCommandOutput,
  S3Client,
} from "@aws-sdk/client-s3";
import { resumable, withRetries } from "./bucket-retries";
import { PART_BYTES, uploadObject } from "./bucket-upload";
import type { BucketSettings } from "./settings";
import type { Storage } from "./storage";

const SILENCE_MS = 10_000;

// With the SDK's limit of fifty, as many stalled downloads would hold up every other request.
const AGENT = { maxSockets: Infinity };

export function bucketStorage(
  { bucket, prefix, ...connection }: BucketSettings,
  silenceMs = SILENCE_MS,
  partBytes = PART_BYTES,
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

    put: (id, file, size) => uploadObject(client, at(id), { file, size, partBytes }),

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

import { createReadStream } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import path from "node:path";
import type { Readable } from "node:stream";
import { DeleteObjectCommand, GetObjectCommand, PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import type { BucketSettings } from "./settings";
import type { Storage } from "./storage";

export function bucketStorage({ bucket, prefix, ...connection }: BucketSettings): Storage {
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
    requestHandler: { connectionTimeout: 10_000, socketTimeout: 120_000 },
  });
  const at = (id: string) => ({ Bucket: bucket, Key: prefix + id });
  return {
    scratch: path.join(
      /* turbopackIgnore: true */ tmpdir(),
      `fieldhouse-uploads-${process.getuid?.() ?? userInfo().username}`,
    ),

    async put(id, source, size) {
      const body = createReadStream(source);
      await client
        .send(new PutObjectCommand({ ...at(id), Body: body, ContentLength: size }))
        .finally(() => body.destroy());
    },

    open: (id) =>
      client.send(new GetObjectCommand(at(id))).then(
        ({ Body }) => Body as Readable,
        (error: Error) => (error.name === "NoSuchKey" ? undefined : Promise.reject(error)),
      ),

    remove: async (id) => void (await client.send(new DeleteObjectCommand(at(id)))),
  };
}

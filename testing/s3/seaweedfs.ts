import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { CreateBucketCommand, ListObjectsV2Command, S3Client } from "@aws-sdk/client-s3";
import { freePort } from "../../lib/db/embedded/cluster";
import { tempFolder } from "../temp-folder";

// The second is where .ci/run installs it.
const program = ["weed", path.join(tmpdir(), "fieldhouse-seaweedfs", "bin", "weed")].find(
  (name) => !spawnSync(name, ["version"]).error,
);

export const hasSeaweedFs = program !== undefined;

const BUCKET = "office";
const [accessKey, secretKey] = ["office-key", "office-secret"];

export interface S3Server {
  /** The settings of a site that keeps its files there. */
  variables: Record<string, string>;
  keys(): Promise<string[]>;
  stop(): Promise<void>;
}

async function portOptions(): Promise<Map<string, number>> {
  const names = ["master", "volume", "filer", "s3"].flatMap((part) => [`${part}.port`, `${part}.port.grpc`]);
  const ports = new Set<number>();
  while (ports.size < names.length) ports.add(await freePort());
  return new Map([...ports].map((port, index) => [names[index], port]));
}

/** A real S3 server on loopback, with one empty bucket. It checks signatures and checksums. */
export async function startSeaweedFs(): Promise<S3Server> {
  const [folder, ports] = [await tempFolder(), await portOptions()];
  const identities = [{ name: "office", credentials: [{ accessKey, secretKey }], actions: ["Admin"] }];
  await writeFile(path.join(folder, "s3.json"), JSON.stringify({ identities }));
  const options = [
    ...["-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-master.telemetry=false", "-master.peers=none"],
    ...["-dir=.", "-master.volumeSizeLimitMB=256", "-volume.max=32", "-volume.minFreeSpace=0"],
    ...["-s3", "-s3.config=s3.json", "-s3.port.iceberg=0"],
    ...[...ports].map(([name, port]) => `-${name}=${port}`),
  ];
  const child = spawn(program!, ["-logtostderr", "server", ...options], {
    cwd: folder,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(child, "close");
  let output = "";
  child.stderr.on("data", (chunk) => (output += chunk));

  const endpoint = `http://127.0.0.1:${ports.get("s3.port")}`;
  const client = new S3Client({
    endpoint,
    region: "us-east-1",
    credentials: { accessKeyId: accessKey, secretAccessKey: secretKey },
    defaultsMode: "standard",
    forcePathStyle: true,
    maxAttempts: 1,
  });
  while (!(await client.send(new CreateBucketCommand({ Bucket: BUCKET })).catch(() => undefined))) {
    if (child.exitCode !== null) throw new Error(`SeaweedFS did not start:\n${output}`);
    await setTimeout(50);
  }
  return {
    variables: {
      FIELDHOUSE_S3_ENDPOINT: endpoint,
      FIELDHOUSE_S3_BUCKET: BUCKET,
      FIELDHOUSE_S3_ACCESS_KEY: accessKey,
      FIELDHOUSE_S3_SECRET: secretKey,
    },
    async keys() {
      const { Contents = [] } = await client.send(new ListObjectsV2Command({ Bucket: BUCKET }));
      return Contents.map(({ Key }) => Key!);
    },
    async stop() {
      client.destroy();
      child.kill("SIGKILL");
      await exited;
      // It makes these in /tmp, each named after one of its ports.
      const sockets = [...ports].map(
        ([name, port]) => `/tmp/seaweedfs-${name.replace(".port", "").replace(".", "-")}-${port}.sock`,
      );
      await Promise.all([folder, ...sockets].map((made) => rm(made, { recursive: true, force: true })));
    },
  };
}

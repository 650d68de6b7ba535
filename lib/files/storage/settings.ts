import { StartupError } from "../../settings";

export interface BucketSettings {
  endpoint: string;
  region: string;
  credentials: { accessKeyId: string; secretAccessKey: string };
  bucket: string;
  prefix: string;
}

const NEEDED = ["ENDPOINT", "BUCKET", "ACCESS_KEY", "SECRET"];

const variable = (name: string): string => process.env[`FIELDHOUSE_S3_${name}`] ?? "";

/** Undefined where files are kept in the data folder. */
export function bucketSettings(): BucketSettings | undefined {
  const missing = NEEDED.filter((name) => !variable(name));
  if (missing.length === NEEDED.length) return undefined;
  if (missing.length > 0) {
    throw new StartupError(
      `To keep files in a bucket, also set ${missing.map((name) => `FIELDHOUSE_S3_${name}`).join(" and ")}.`,
    );
  }
  if (!/^https?:$/.test(URL.parse(variable("ENDPOINT"))?.protocol ?? "")) {
    throw new StartupError("FIELDHOUSE_S3_ENDPOINT must be an address, such as https://s3.example.com.");
  }
  return {
    endpoint: variable("ENDPOINT"),
    region: variable("REGION") || "us-east-1",
    credentials: { accessKeyId: variable("ACCESS_KEY"), secretAccessKey: variable("SECRET") },
    bucket: variable("BUCKET"),
    prefix: variable("PREFIX"),
  };
}
